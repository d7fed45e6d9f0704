/** One copy of a shard: a Lucene index that changes only by applying log entries in order. */
package dev.larch.index.shard;
