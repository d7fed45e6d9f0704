package dev.larch.search.query.term;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.MatchNoneSpec;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import org.apache.lucene.search.Query;

/** The {@code term} query. */
public record TermSpec(String field, Object value, boolean ignoreCase) implements QuerySpec {
    public static QuerySpec parse(QueryClause clause) {
        String field = clause.enterField("value");
        Json value = clause.fields().get("value");
        if (value == null) {
            value = clause.fields().get("term");
        }
        boolean ignoreCase = clause.fields().bool("case_insensitive", false);
        if (value == null) {
            clause.finish(MatchNoneSpec.INSTANCE);
            throw LarchException.illegalArgument("value cannot be null");
        }
        return new TermSpec(field, clause.scalar(value), ignoreCase);
    }

    @Override
    public Query toLucene(QueryContext context) {
        FieldType mapped = context.field(field);
        if (mapped == null) {
            return LuceneQueries.unmapped(field);
        }
        return ignoreCase ? mapped.caseInsensitiveTermQuery(value, context) : mapped.termQuery(value, context);
    }
}
