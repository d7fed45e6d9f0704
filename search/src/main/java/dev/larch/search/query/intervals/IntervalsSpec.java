package dev.larch.search.query.intervals;

import dev.larch.index.mapping.field.FieldType;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import org.apache.lucene.queries.intervals.IntervalQuery;
import org.apache.lucene.search.Query;

/** The {@code intervals} query. */
public record IntervalsSpec(String field, IntervalRule rule) implements QuerySpec {
    public static QuerySpec parse(QueryClause clause) {
        String field = clause.enterField(null);
        clause.fields().raw("boost");
        clause.fields().raw("_name");
        return new IntervalsSpec(field, IntervalParser.rule(clause.fields().rest()));
    }

    @Override
    public Query toLucene(QueryContext context) {
        FieldType mapped = context.field(field);
        if (mapped == null || rule.otherFields().anyMatch(other -> context.field(other) == null)) {
            return LuceneQueries.unmapped(field);
        }
        return new IntervalQuery(mapped.name(), rule.source(mapped, context));
    }
}
