/** A shard's Lucene commits, and the state that is kept in them. */
package dev.larch.index.shard.commit;
