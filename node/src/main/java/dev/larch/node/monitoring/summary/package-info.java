/** The indices and nodes of the whole cluster, summed up. */
package dev.larch.node.monitoring.summary;
