/** Measuring and describing the cluster. Everything here answers with records, which the server prints. */
package dev.larch.node.monitoring;
