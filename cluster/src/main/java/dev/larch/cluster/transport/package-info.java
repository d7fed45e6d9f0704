/** The network between nodes. */
package dev.larch.cluster.transport;
