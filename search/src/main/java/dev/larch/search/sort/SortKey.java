package dev.larch.search.sort;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonNumber;
import dev.larch.index.mapping.value.ValueFormat;
import org.apache.lucene.search.SortField;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** A sort key bound to one shard: how Lucene sorts by it, and how its values are shown and read back. */
record SortKey(SortField field, Type type, ValueFormat format) {
    /** The class of the values that Lucene compares. */
    enum Type {
        /** A whole number that Lucene holds in 32 bits, where the two extremes stand for a missing value. */
        NARROW,
        INT,
        LONG,
        FLOAT,
        DOUBLE,
        BYTES
    }

    /** From Lucene's value to the one that is compared across shards. */
    @Nullable
    Object widen(@Nullable Object value) {
        if (type == Type.NARROW && value instanceof Integer narrow) {
            return narrow == Integer.MAX_VALUE
                    ? Long.MAX_VALUE
                    : narrow == Integer.MIN_VALUE ? Long.MIN_VALUE : narrow.longValue();
        }
        return value instanceof BytesRef bytes ? BytesRef.deepCopyOf(bytes) : value;
    }

    /** The reverse of {@link #widen}. */
    @Nullable
    Object narrow(@Nullable Object key) {
        if (type == Type.NARROW && key instanceof Long wide) {
            int margin = wide == Long.MAX_VALUE || wide == Long.MIN_VALUE ? 0 : 1;
            return Math.clamp(wide, Integer.MIN_VALUE + margin, Integer.MAX_VALUE - margin);
        }
        return key;
    }

    /** Dates and booleans show as their numbers. */
    Json show(@Nullable Object key) {
        return Json.of(key instanceof BytesRef bytes ? format.format(bytes) : key);
    }

    /** Reads a value of {@code search_after}. */
    @Nullable
    Object parse(Json value, long nowMillis) {
        if (value.isNull() && type == Type.BYTES) {
            return null;
        }
        try {
            String text = value.asString("search_after");
            return switch (type) {
                case BYTES -> format.parseBytes(text);
                case NARROW, LONG ->
                    value instanceof JsonNumber
                            ? value.asLong("search_after")
                            : format.parseLong(text, false, nowMillis);
                case INT -> value.asInt("search_after");
                case FLOAT -> Float.parseFloat(text);
                case DOUBLE -> Double.parseDouble(text);
            };
        } catch (RuntimeException failure) {
            throw ErrorCode.ILLEGAL_ARGUMENT.error(
                    "Failed to parse search_after value for field [" + field.getField() + "].", failure);
        }
    }
}
