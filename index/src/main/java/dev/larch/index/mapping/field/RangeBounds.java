package dev.larch.index.mapping.field;

import dev.larch.common.json.Json;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** The bounds of a range query. A null bound is open; the format and zone are for dates, the relation for ranges. */
public record RangeBounds(
        @Nullable Object from,
        @Nullable Object to,
        boolean includeFrom,
        boolean includeTo,
        @Nullable String format,
        @Nullable ZoneId zone,
        Relation relation) {
    /** How an indexed range must lie relative to the bounds. */
    public enum Relation {
        INTERSECTS,
        WITHIN,
        CONTAINS
    }

    public RangeBounds {
        from = from instanceof Json json ? json.toJava() : from;
        to = to instanceof Json json ? json.toJava() : to;
    }

    public RangeBounds(@Nullable Object from, @Nullable Object to, boolean includeFrom, boolean includeTo) {
        this(from, to, includeFrom, includeTo, null, null, Relation.INTERSECTS);
    }
}
