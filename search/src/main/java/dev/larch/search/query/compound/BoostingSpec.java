package dev.larch.search.query.compound;

import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import org.apache.lucene.queries.function.FunctionScoreQuery;
import org.apache.lucene.search.Query;

/** The {@code boosting} query, which lowers the scores of the documents that a second query matches. */
public record BoostingSpec(QuerySpec positive, QuerySpec negative, float negativeBoost) implements QuerySpec {
    public static QuerySpec parse(QueryClause clause) {
        QuerySpec positive = clause.query("positive");
        QuerySpec negative = clause.query("negative");
        float negativeBoost = clause.fields().floatValue("negative_boost", -1);
        if (!(negativeBoost >= 0)) {
            throw clause.error("query requires 'negative_boost' to be set to be a positive value'");
        }
        return new BoostingSpec(positive, negative, negativeBoost);
    }

    @Override
    public Query toLucene(QueryContext context) {
        return FunctionScoreQuery.boostByQuery(positive.toLucene(context), negative.toLucene(context), negativeBoost);
    }
}
