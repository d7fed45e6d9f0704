package dev.larch.index.shard.entry;

/** An entry of a shard's log. It holds everything that its outcome depends on, apart from the shard's own state. */
public sealed interface ShardEntry permits WriteBatch, ExpireUpTo, FreezeWrites, ThawWrites, SwitchMapping {}
