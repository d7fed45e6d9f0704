package dev.larch.search.query;

import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/** A query with the two options that every type of query takes: {@code boost} and {@code _name}. */
public record DecoratedSpec(
        QuerySpec query, float boost, @Nullable String name) implements QuerySpec {

    /** The query without its boost and name. */
    public static QuerySpec unwrap(QuerySpec spec) {
        return spec instanceof DecoratedSpec decorated ? decorated.query() : spec;
    }

    @Override
    public Query toLucene(QueryContext context) {
        Query boosted = LuceneQueries.boosted(query.toLucene(context), boost);
        if (name != null) {
            context.addNamedQuery(name, boosted);
        }
        return boosted;
    }
}
