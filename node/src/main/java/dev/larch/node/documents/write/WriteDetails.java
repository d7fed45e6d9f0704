package dev.larch.node.documents.write;

import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.TimeToLive;
import dev.larch.index.shard.entry.DocumentExtras;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a write that most writes lack.
 *
 * @param pipeline the ingest pipeline; {@code _none} turns the index's default off
 * @param timestamp the document's {@code _timestamp} as the client wrote it
 * @param ttlMillis how long the document lives
 * @param expiresAt the exact instant at which a copied document expires; it wins over any time to live
 */
public record WriteDetails(
        @Nullable String pipeline,
        boolean requireAlias,
        @Nullable String parent,
        @Nullable String timestamp,
        @Nullable Long ttlMillis,
        @Nullable Long expiresAt,
        @Nullable UpdateSpec update) {
    public static final WriteDetails NONE = new WriteDetails(null, false, null, null, null, null, null);

    /** For a copy of a document that keeps what the original had. */
    public static WriteDetails keeping(DocumentExtras extras, @Nullable String pipeline) {
        Long timestamp = extras.timestamp();
        return new WriteDetails(
                pipeline,
                false,
                extras.parent(),
                timestamp == null ? null : timestamp.toString(),
                null,
                extras.expiresAt() == DocumentExtras.NEVER ? null : extras.expiresAt(),
                null);
    }

    public WriteDetails withUpdate(UpdateSpec spec) {
        return new WriteDetails(pipeline, requireAlias, parent, timestamp, ttlMillis, expiresAt, spec);
    }

    /** Reads a time to live: a duration, or a bare number of milliseconds. */
    public static long parseTtl(String text) {
        long millis = TimeToLive.parse(text).toMillis();
        if (millis < 0) {
            throw LarchException.validation("ttl must not be negative");
        }
        return millis;
    }
}
