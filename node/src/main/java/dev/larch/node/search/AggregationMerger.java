package dev.larch.node.search;

import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.concurrent.RequestMemory;
import dev.larch.script.ScriptEngine;
import dev.larch.search.aggs.AggregationRequests;
import dev.larch.search.aggs.AggregationResults;
import dev.larch.search.aggs.ShardAggregationResults;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds what the shards of one search found for its aggregations, until it is merged. Whatever it is given must have been
 * counted towards the current {@link RequestMemory}, where it puts the merged result in the place of the parts.
 */
final class AggregationMerger {
    private final AggregationRequests requests;
    private final MemoryBreaker breaker;
    private final ScriptEngine scripts;
    private final int maxBuckets;
    private List<ShardAggregationResults> parts = new ArrayList<>();

    AggregationMerger(AggregationRequests requests, MemoryBreaker breaker, ScriptEngine scripts, int maxBuckets) {
        this.requests = requests;
        this.breaker = breaker;
        this.scripts = scripts;
        this.maxBuckets = maxBuckets;
    }

    /** Takes the results in the order of their shards. */
    void add(ShardAggregationResults part) {
        parts.add(part);
    }

    /** Merges all that it holds into one part. If that fails, it holds nothing. */
    void mergeHeld() {
        if (parts.size() < 2) {
            return;
        }
        List<ShardAggregationResults> held = parts;
        parts = new ArrayList<>();
        ShardAggregationResults merged;
        try (RequestMemory whileMerging = new RequestMemory(breaker)) {
            merged = whileMerging.call(() -> ShardAggregationResults.merge(requests, held));
        }
        RequestMemory memory = RequestMemory.current();
        memory.remove(held.stream().mapToLong(ShardAggregationResults::bytes).sum());
        memory.add(merged.bytes(), "<reduce_aggs>");
        parts.add(merged);
    }

    /** Null if no shard has aggregated. */
    @Nullable
    AggregationResults finish(boolean totalsAsNumbers) {
        return parts.isEmpty()
                ? null
                : AggregationResults.finish(requests, parts, maxBuckets, scripts, totalsAsNumbers);
    }
}
