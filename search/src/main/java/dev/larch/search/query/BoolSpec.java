package dev.larch.search.query;

import dev.larch.common.concurrent.RequestScope;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/** The {@code bool} query. */
public record BoolSpec(
        List<QuerySpec> must,
        List<QuerySpec> filter,
        List<QuerySpec> should,
        List<QuerySpec> mustNot,
        @Nullable String minimumShouldMatch,
        boolean adjustPureNegative)
        implements QuerySpec {

    public BoolSpec(List<QuerySpec> must, List<QuerySpec> filter, List<QuerySpec> should, List<QuerySpec> mustNot) {
        this(must, filter, should, mustNot, null, true);
    }

    /** Scores as the query does, among the documents that pass every filter. */
    public static QuerySpec filtered(QuerySpec query, List<QuerySpec> filters) {
        return filters.isEmpty() ? query : new BoolSpec(List.of(query), filters, List.of(), List.of());
    }

    public static QuerySpec parse(QueryClause clause) {
        List<QuerySpec> mustNot = clause.queries("must_not");
        if (clause.fields().has("mustNot")) {
            RequestScope.warn("Deprecated field [mustNot] used, expected [must_not] instead");
            mustNot = Stream.concat(mustNot.stream(), clause.queries("mustNot").stream())
                    .toList();
        }
        return new BoolSpec(
                clause.queries("must"),
                clause.queries("filter"),
                clause.queries("should"),
                mustNot,
                clause.fields().string("minimum_should_match"),
                clause.fields().bool("adjust_pure_negative", true));
    }

    @Override
    public Query toLucene(QueryContext context) {
        int count = must.size() + filter.size() + should.size() + mustNot.size();
        if (count == 0) {
            return LuceneQueries.all();
        }
        context.checkClauseCount(count);
        BooleanQuery.Builder builder = new BooleanQuery.Builder();
        must.forEach(clause -> builder.add(clause.toLucene(context), BooleanClause.Occur.MUST));
        mustNot.forEach(clause ->
                builder.add(context.buildCollectingInnerHits(clause, new ArrayList<>()), BooleanClause.Occur.MUST_NOT));
        should.forEach(clause -> builder.add(clause.toLucene(context), BooleanClause.Occur.SHOULD));
        filter.forEach(clause -> builder.add(clause.toLucene(context), BooleanClause.Occur.FILTER));
        Query query = MinimumShouldMatch.apply(builder.build(), minimumShouldMatch);
        return adjustPureNegative ? LuceneQueries.completeNegative(query) : query;
    }
}
