/** What a shard's log holds, and what applying it returns. */
package dev.larch.index.shard.entry;
