package dev.larch.index.shard.entry;

import org.jspecify.annotations.Nullable;

/**
 * What a document has beside its source if its mapping enables {@code _parent}, {@code _timestamp} or {@code _ttl}.
 * Instants are milliseconds since 1970.
 */
public record DocumentExtras(
        @Nullable String parent, @Nullable Long timestamp, long expiresAt) {
    public static final long NEVER = Long.MAX_VALUE;
    public static final DocumentExtras NONE = new DocumentExtras(null, null, NEVER);
}
