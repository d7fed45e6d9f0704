/** Asking nodes for their statistics, descriptions, counters and hot threads. */
package dev.larch.node.monitoring.nodes;
