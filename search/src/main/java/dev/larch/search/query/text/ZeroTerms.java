package dev.larch.search.query.text;

import dev.larch.search.query.LuceneQueries;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/** What a query matches when analysis leaves no word of its text. */
public enum ZeroTerms {
    NONE,
    ALL;

    Query orElse(@Nullable Query query) {
        if (query != null) {
            return query;
        }
        return this == ALL ? LuceneQueries.all() : LuceneQueries.none("Matching no documents because no terms present");
    }
}
