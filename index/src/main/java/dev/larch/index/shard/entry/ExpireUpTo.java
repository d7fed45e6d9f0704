package dev.larch.index.shard.entry;

/** Deletes every document that has expired at an instant, in milliseconds since 1970. */
public record ExpireUpTo(long millis) implements ShardEntry {}
