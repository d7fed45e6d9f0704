/** Puts writes that have their numbers into Lucene. */
package dev.larch.index.shard.indexing;
