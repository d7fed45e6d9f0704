package dev.larch.search.query.compound;

import dev.larch.common.json.Json;
import dev.larch.search.query.MatchAllSpec;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.Query;

/** The {@code constant_score} query. */
public record ConstantScoreSpec(QuerySpec filter) implements QuerySpec {
    public static QuerySpec parse(QueryClause clause) {
        Json filter = clause.fields().get("filter");
        if (filter == null) {
            clause.finish(MatchAllSpec.INSTANCE);
            throw clause.error("requires a 'filter' element");
        }
        return new ConstantScoreSpec(clause.parse(filter));
    }

    @Override
    public Query toLucene(QueryContext context) {
        return new ConstantScoreQuery(filter.toLucene(context));
    }
}
