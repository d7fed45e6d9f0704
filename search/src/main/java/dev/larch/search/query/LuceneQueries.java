package dev.larch.search.query;

import java.util.Collection;
import java.util.List;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.DisjunctionMaxQuery;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/** Small ways to make and combine Lucene queries. */
public final class LuceneQueries {
    private LuceneQueries() {}

    public static Query all() {
        return MatchAllDocsQuery.INSTANCE;
    }

    public static Query none(String reason) {
        return new MatchNoDocsQuery(reason);
    }

    public static Query unmapped(String field) {
        return none("unmapped fields [" + field + "]");
    }

    public static Query boosted(Query query, float boost) {
        return boost == 1 || query instanceof MatchNoDocsQuery ? query : new BoostQuery(query, boost);
    }

    /** Scores as {@code query} does, among the documents that the filter matches. */
    public static Query filtered(Query query, Query filter) {
        return new BooleanQuery.Builder()
                .add(query, BooleanClause.Occur.MUST)
                .add(filter, BooleanClause.Occur.FILTER)
                .build();
    }

    public static BooleanQuery combine(Collection<? extends Query> queries, BooleanClause.Occur occur) {
        BooleanQuery.Builder all = new BooleanQuery.Builder();
        queries.forEach(query -> all.add(query, occur));
        return all.build();
    }

    /** The best score of the queries, plus a share of the others; null if there are none. */
    public static @Nullable Query bestOf(List<Query> queries, float tieBreaker) {
        return switch (queries.size()) {
            case 0 -> null;
            case 1 -> queries.getFirst();
            default -> new DisjunctionMaxQuery(queries, tieBreaker);
        };
    }

    /** Makes a query of exclusions alone match everything else, where Lucene would match nothing. */
    public static Query completeNegative(Query query) {
        if (!(query instanceof BooleanQuery bool)
                || bool.clauses().isEmpty()
                || !bool.clauses().stream().allMatch(BooleanClause::isProhibited)) {
            return query;
        }
        return new BooleanQuery.Builder()
                .add(bool.clauses())
                .add(all(), BooleanClause.Occur.FILTER)
                .build();
    }
}
