/** Calls between nodes: a record goes there, and an answer comes back. */
package dev.larch.cluster.call;
