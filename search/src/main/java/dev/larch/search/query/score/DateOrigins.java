package dev.larch.search.query.score;

import dev.larch.index.mapping.field.FieldType;
import dev.larch.search.query.QueryContext;

/** Reads the date that a score falls away from. */
final class DateOrigins {
    private DateOrigins() {}

    /** The date, which may use date math, in the unit that the field stores. */
    static long raw(FieldType field, String text, boolean roundUp, QueryContext context) {
        long now = text.startsWith("now") ? context.nowMillis() : 0;
        return field.valueFormat(null, null).parseLong(text, roundUp, now);
    }
}
