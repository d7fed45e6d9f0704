package dev.larch.search.query.dsl;

import dev.larch.common.json.Json;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.query.percolate.PercolateSpec;
import dev.larch.search.rewrite.RequiredShould;
import dev.larch.search.rewrite.SearchWalker;
import org.apache.lucene.search.Query;

/**
 * A {@code percolate} query together with the parser that its stored queries need.
 *
 * @param requiresShould reads them under {@link RequiredShould}. That adds no required term to a query, so the terms by
 *     which candidates are found serve both readings.
 */
public record StoredQueriesSpec(PercolateSpec percolate, boolean requiresShould) implements QuerySpec {
    static StoredQueriesSpec parse(QueryClause clause) {
        boolean requiresShould = clause.fields().bool(RequiredShould.FOR_STORED_QUERIES, false);
        return new StoredQueriesSpec(PercolateSpec.parse(clause), requiresShould);
    }

    @Override
    public Query toLucene(QueryContext context) {
        return percolate.toLucene(context, this::parseStored);
    }

    private QuerySpec parseStored(Json stored) {
        return QueryParsers.parseStored(
                requiresShould ? new SearchWalker(new RequiredShould()).query(stored.asObject("query")) : stored);
    }
}
