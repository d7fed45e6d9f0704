package dev.larch.node.search.shards;

import dev.larch.common.concurrent.Ticker;
import dev.larch.index.shard.stats.WorkTotals.Count;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.apache.lucene.search.QueryCachingPolicy;
import org.apache.lucene.search.UsageTrackingQueryCachingPolicy;

/** What a node remembers of the searches of one shard copy: its statistics, and which filters recur. Thread-safe. */
final class ShardActivity {
    private static final int MAX_GROUPS = 1000;

    private final Ticker ticker;
    private final Timers all = new Timers();
    private final Map<String, Timers> groups = new ConcurrentHashMap<>();
    private final CacheCounters requestCache = new CacheCounters();
    private final CacheCounters queryCache = new CacheCounters();
    private final QueryCachingPolicy cachingPolicy = new UsageTrackingQueryCachingPolicy();

    ShardActivity(Ticker ticker) {
        this.ticker = ticker;
    }

    /** The kinds of work that are timed. */
    enum Work {
        QUERY,
        FETCH,
        SCROLL,
        SUGGEST
    }

    /** Work that is running. */
    final class Running {
        private final Work work;
        private final List<Timers> counted = new ArrayList<>(1);
        private final long startNanos = ticker.nanos();

        private Running(Work work, List<String> groupNames) {
            this.work = work;
            counted.add(all);
            for (String name : groupNames) {
                if (groups.size() < MAX_GROUPS || groups.containsKey(name)) {
                    counted.add(groups.computeIfAbsent(name, _ -> new Timers()));
                }
            }
            for (Timers timers : counted) {
                timers.add(work, 0, 0, 1);
            }
        }

        /** Returns the nanoseconds that it took. */
        long end() {
            long nanos = ticker.nanos() - startNanos;
            for (Timers timers : counted) {
                timers.add(work, 1, nanos, -1);
            }
            return nanos;
        }
    }

    Running begin(Work work, List<String> groupNames) {
        return new Running(work, groupNames);
    }

    CacheCounters requestCache() {
        return requestCache;
    }

    CacheCounters queryCache() {
        return queryCache;
    }

    QueryCachingPolicy cachingPolicy() {
        return cachingPolicy;
    }

    ShardSearchStats snapshot(long openContexts) {
        Map<String, SearchCounts> byGroup = new TreeMap<>();
        groups.forEach((name, timers) -> byGroup.put(name, timers.snapshot()));
        return new ShardSearchStats(
                openContexts, all.snapshot(), byGroup, requestCache.snapshot(), queryCache.snapshot());
    }

    /** This copy's part of the node's totals. */
    Map<Count, Long> totals() {
        SearchCounts counts = all.snapshot();
        return Map.of(
                Count.QUERIES, counts.query().total(),
                Count.QUERY_MILLIS, TimeUnit.NANOSECONDS.toMillis(counts.query().nanos()),
                Count.FETCHES, counts.fetch().total(),
                Count.FETCH_MILLIS, TimeUnit.NANOSECONDS.toMillis(counts.fetch().nanos()),
                Count.QUERY_CACHE_HITS, queryCache.snapshot().hits(),
                Count.QUERY_CACHE_MISSES, queryCache.snapshot().misses(),
                Count.REQUEST_CACHE_HITS, requestCache.snapshot().hits(),
                Count.REQUEST_CACHE_MISSES, requestCache.snapshot().misses());
    }

    private static final class Timers {
        private final Map<Work, SearchCounts.Phase> phases = new EnumMap<>(Work.class);

        synchronized void add(Work work, long ended, long nanos, long running) {
            phases.merge(work, new SearchCounts.Phase(ended, nanos, running), SearchCounts.Phase::plus);
        }

        synchronized SearchCounts snapshot() {
            return new SearchCounts(of(Work.QUERY), of(Work.FETCH), of(Work.SCROLL), of(Work.SUGGEST));
        }

        private SearchCounts.Phase of(Work work) {
            return phases.getOrDefault(work, SearchCounts.Phase.ZERO);
        }
    }
}
