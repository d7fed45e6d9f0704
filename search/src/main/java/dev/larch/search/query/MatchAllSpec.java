package dev.larch.search.query;

import org.apache.lucene.search.Query;

/** Matches every document with a score of 1. */
public record MatchAllSpec() implements QuerySpec {
    public static final MatchAllSpec INSTANCE = new MatchAllSpec();

    @Override
    public Query toLucene(QueryContext context) {
        return LuceneQueries.all();
    }
}
