package dev.larch.search.aggs;

import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.concurrent.RequestMemory;
import dev.larch.search.aggs.core.AggregationContext;
import dev.larch.search.aggs.core.AggregationProfile;
import dev.larch.search.aggs.core.AggregationProfiler;
import dev.larch.search.aggs.core.BatchingCollector;
import dev.larch.search.aggs.core.MemoryAccount;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.SubAggregators;
import dev.larch.search.hits.TopHitsSource;
import dev.larch.search.query.QueryContext;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.search.Collector;
import org.apache.lucene.search.Query;

/** Computes the aggregations of a request on one shard. For one thread; closing gives its memory back. */
public final class ShardAggregations implements AutoCloseable {
    private static final int[] TOP_OWNER = {0};

    private final MemoryAccount memory;
    private final AggregationProfiler profiler;
    private final SubAggregators aggregators;
    private final BatchingCollector collector;

    /** The main query matches only documents that the search can see. */
    public ShardAggregations(
            AggregationRequests requests,
            QueryContext queries,
            Query mainQuery,
            MemoryBreaker breaker,
            TopHitsSource topHits,
            boolean profiled)
            throws IOException {
        this.memory = new MemoryAccount(breaker);
        this.profiler = new AggregationProfiler(profiled);
        try {
            AggregationContext context = new AggregationContext(queries, mainQuery, memory, topHits);
            this.aggregators = SubAggregators.top(context, requests.top(), profiler);
            this.collector = new BatchingCollector(context, aggregators::forLeaf);
        } catch (IOException | RuntimeException failure) {
            memory.close();
            throw failure;
        }
    }

    /** Takes the matches of the main query, one segment after another. */
    public Collector collector() {
        return collector;
    }

    /** Call once, after the search. */
    public ShardAggregationResults result() throws IOException {
        RequestMemory request = RequestMemory.current();
        long bytesBefore = request.bytes();
        collector.finishLeaf();
        aggregators.finish();
        aggregators.select(TOP_OWNER);
        List<Partial> partials = aggregators.build(0);
        return new ShardAggregationResults(partials, request.bytes() - bytesBefore);
    }

    /** After {@link #result}, where each aggregation of the top level spent its time; empty unless profiled. */
    public List<AggregationProfile> profiles() {
        return profiler.childProfiles();
    }

    @Override
    public void close() {
        memory.close();
    }
}
