package dev.larch.search.query.term;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.time.DateFormatter;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.RangeBounds;
import dev.larch.search.query.ExistsSpec;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.PatternQueries;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import java.time.ZoneId;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/** The {@code range} query. */
public record RangeSpec(String field, RangeBounds bounds) implements QuerySpec {
    public static QuerySpec parse(QueryClause clause) {
        String field = clause.enterField(null);
        JsonFields fields = clause.fields();
        String format = fields.string("format");
        String zone = fields.string("time_zone");
        RangeBounds.Relation relation = fields.choice("relation", RangeBounds.Relation.INTERSECTS);
        if (format != null) {
            DateFormatter.of(format);
        }
        Object from = null;
        Object to = null;
        boolean includeFrom = true;
        boolean includeTo = true;
        // Where options contradict each other, the last one counts.
        for (String key : clause.keys()) {
            switch (key) {
                case "from", "gt", "gte" -> {
                    from = bound(clause, key);
                    includeFrom = key.equals("from") ? includeFrom : key.equals("gte");
                }
                case "to", "lt", "lte" -> {
                    to = bound(clause, key);
                    includeTo = key.equals("to") ? includeTo : key.equals("lte");
                }
                case "include_lower" -> includeFrom = fields.bool(key, true);
                case "include_upper" -> includeTo = fields.bool(key, true);
                default -> {}
            }
        }
        return new RangeSpec(
                field,
                new RangeBounds(
                        from, to, includeFrom, includeTo, format, zone == null ? null : ZoneId.of(zone), relation));
    }

    private static @Nullable Object bound(QueryClause clause, String key) {
        Json value = clause.fields().get(key);
        return value == null ? null : clause.scalar(value);
    }

    @Override
    public Query toLucene(QueryContext context) {
        FieldType mapped = context.field(field);
        if (mapped == null) {
            return LuceneQueries.unmapped(field);
        }
        if (bounds.from() == null && bounds.to() == null) {
            return new ExistsSpec(field).toLucene(context);
        }
        return PatternQueries.range(mapped, bounds, context);
    }
}
