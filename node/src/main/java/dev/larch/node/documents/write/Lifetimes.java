package dev.larch.node.documents.write;

import dev.larch.common.error.ErrorCode;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.TypeMapping;
import dev.larch.index.shard.documents.FoundDocument;
import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.index.source.SourceLeaves;
import java.time.Duration;
import java.util.Objects;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Works out the parent, timestamp and expiry of a document from the request and the mapping of its type. */
record Lifetimes(IndexSchema schema, String type, String id, long nowMillis) {
    /** The time to live counts from the timestamp, where the type has one. */
    DocumentExtras ofNew(WriteDetails details, BytesRef source) {
        TypeMapping mapping = schema.mapping().typeOrDefault(type);
        String parent = parent(mapping, details);
        if (mapping == null || !(mapping.timestampEnabled() || mapping.ttlEnabled())) {
            return extras(parent, null, Objects.requireNonNullElse(details.expiresAt(), DocumentExtras.NEVER));
        }
        Long timestamp = timestamp(mapping, details, source);
        Duration standard = mapping.defaultTtl();
        Long ttl = details.ttlMillis() == null && standard != null
                ? Long.valueOf(standard.toMillis())
                : details.ttlMillis();
        return extras(parent, timestamp, expiry(mapping, details, timestamp, ttl, DocumentExtras.NEVER));
    }

    /** An update keeps the parent, and the expiry unless it gives a new one. It is a new write for the timestamp. */
    DocumentExtras ofUpdated(WriteDetails details, FoundDocument current, BytesRef source) {
        TypeMapping mapping = schema.mapping().typeOrDefault(type);
        DocumentExtras before = current.extras();
        if (mapping == null) {
            return before;
        }
        Long timestamp = timestamp(mapping, details, source);
        return extras(
                before.parent(),
                timestamp,
                expiry(mapping, details, timestamp, details.ttlMillis(), before.expiresAt()));
    }

    /** A copy of a child keeps only the routing where its new type has no parent. */
    private @Nullable String parent(@Nullable TypeMapping mapping, WriteDetails details) {
        if (mapping == null || mapping.parentType() == null) {
            return null;
        }
        if (details.parent() == null) {
            throw ErrorCode.MAPPER_PARSING.error(
                    "document [" + id + "] of type [" + type + "] needs the id of its parent");
        }
        return details.parent();
    }

    private @Nullable Long timestamp(TypeMapping mapping, WriteDetails details, BytesRef source) {
        if (!mapping.timestampEnabled()) {
            return null;
        }
        String path = mapping.timestampPath();
        String given = details.timestamp() == null && path != null
                ? SourceLeaves.firstText(source, path)
                : details.timestamp();
        return mapping.resolveTimestamp(given, nowMillis);
    }

    private long expiry(
            TypeMapping mapping, WriteDetails details, @Nullable Long timestamp, @Nullable Long ttl, long otherwise) {
        if (details.expiresAt() != null) {
            return details.expiresAt();
        }
        if (ttl == null || !mapping.ttlEnabled()) {
            return otherwise;
        }
        // A timestamp that the request gives counts even where the mapping keeps none, as it did in Elasticsearch 2.
        Long given = timestamp == null && details.timestamp() != null
                ? Long.valueOf(mapping.resolveTimestamp(details.timestamp(), nowMillis))
                : timestamp;
        long start = given == null ? nowMillis : given;
        long expiresAt = start > DocumentExtras.NEVER - ttl ? DocumentExtras.NEVER : start + ttl;
        if (expiresAt <= nowMillis) {
            throw ErrorCode.ALREADY_EXPIRED.error("already expired [" + schema.name() + "]/[" + type + "]/[" + id
                    + "] due to expire at [" + expiresAt + "] and was processed at [" + nowMillis + "]");
        }
        return expiresAt;
    }

    private static DocumentExtras extras(@Nullable String parent, @Nullable Long timestamp, long expiresAt) {
        boolean none = parent == null && timestamp == null && expiresAt == DocumentExtras.NEVER;
        return none ? DocumentExtras.NONE : new DocumentExtras(parent, timestamp, expiresAt);
    }
}
