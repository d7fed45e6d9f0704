package dev.larch.search.shard;

import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.settings.Settings;
import dev.larch.index.shard.readers.ShardSearcher;
import dev.larch.script.ScriptEngine;
import dev.larch.search.cache.SearchCaches;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySettings;
import java.time.Duration;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.QueryCache;
import org.apache.lucene.search.QueryCachingPolicy;
import org.jspecify.annotations.Nullable;

/**
 * What a node gives the searches of one shard.
 *
 * @param settings the node's and the cluster's
 * @param queryCache null where the index turns it off
 */
public record SearchEnvironment(
        String nodeId,
        Settings settings,
        ScriptEngine scripts,
        MemoryBreaker breaker,
        SearchCaches caches,
        @Nullable QueryCache queryCache,
        QueryCachingPolicy cachingPolicy,
        Duration defaultTimeout) {

    /** A context for building and running queries on a view of the shard. */
    public QueryContext contextFor(ShardSearcher view, IndexSearcher searcher, long nowMillis) {
        return new QueryContext(view.schema(), searcher, nowMillis, scripts)
                .onShard(view.shardId().number(), view.visibility(nowMillis))
                .withCaches(caches)
                .allowExpensiveQueries(QuerySettings.ALLOW_EXPENSIVE_QUERIES.get(settings))
                .maxClauses(QuerySettings.MAX_CLAUSE_COUNT.get(settings));
    }
}
