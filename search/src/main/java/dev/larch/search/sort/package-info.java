/** Sorting, on a shard and across shards. */
package dev.larch.search.sort;
