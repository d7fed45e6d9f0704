/** Serves the coordinators of searches from this node's shards. */
package dev.larch.node.search.shards;
