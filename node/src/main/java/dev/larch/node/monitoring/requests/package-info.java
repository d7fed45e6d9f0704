/** Counting and timing a node's HTTP requests. */
package dev.larch.node.monitoring.requests;
