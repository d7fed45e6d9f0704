package dev.larch.search.query;

import org.apache.lucene.search.Query;

/** Matches nothing. */
public record MatchNoneSpec() implements QuerySpec {
    public static final MatchNoneSpec INSTANCE = new MatchNoneSpec();

    @Override
    public Query toLucene(QueryContext context) {
        return LuceneQueries.none("User requested \"match_none\" query.");
    }
}
