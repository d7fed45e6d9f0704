package dev.larch.search.query.dsl;

import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.query.percolate.PercolateSpec;
import org.apache.lucene.search.Query;

/** A {@code percolate} query together with the parser that its stored queries need. */
public record StoredQueriesSpec(PercolateSpec percolate) implements QuerySpec {
    @Override
    public Query toLucene(QueryContext context) {
        return percolate.toLucene(context, QueryParsers::parseStored);
    }
}
