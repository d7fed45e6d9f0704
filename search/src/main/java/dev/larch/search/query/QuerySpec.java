package dev.larch.search.query;

import org.apache.lucene.search.Query;

/** A parsed query. Implementations are records that can cross the network, and know nothing of any index. */
public interface QuerySpec {
    /** Builds the query for one shard. Callers outside the query packages use {@link QueryContext#toQuery}. */
    Query toLucene(QueryContext context);
}
