package dev.larch.index.shard.entry;

/** Ends the freeze of an attempt that was given up, and leaves the shard as it was. */
public record ThawWrites(long attempt) implements ShardEntry {}
