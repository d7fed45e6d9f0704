/** Refreshes, flushes and merges every copy of some indices. */
package dev.larch.node.upkeep;
