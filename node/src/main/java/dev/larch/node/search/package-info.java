/** Coordinates a search over its shards, and merges their results as they arrive. */
package dev.larch.node.search;
