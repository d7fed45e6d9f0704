package dev.larch.search.aggs.core;

import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.concurrent.RequestMemory;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.JsonWriter;
import dev.larch.script.ScriptEngine;
import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.result.Bucket;
import dev.larch.search.aggs.result.BucketsResult;
import dev.larch.search.aggs.result.NamedResults;
import java.util.List;
import java.util.function.Consumer;

/** Finishes merged partials into answers. An instance stands at one aggregation of the request. */
public final class Reduction {
    private static final long BYTES_PER_BUCKET = 160;
    private static final long BYTES_PER_RESULT = 128;

    private final String name;
    private final AggregationLevel inner;
    private final Shared shared;

    private Reduction(String name, AggregationLevel inner, Shared shared) {
        this.name = name;
        this.inner = inner;
        this.shared = shared;
    }

    /** Stands above the top level, which {@link #finishInside} then finishes. */
    public static Reduction of(AggregationLevel top, int maxBuckets, ScriptEngine scripts, boolean totalsAsNumbers) {
        return new Reduction("", top, new Shared(maxBuckets, scripts, totalsAsNumbers));
    }

    public String name() {
        return name;
    }

    public AggregationLevel inner() {
        return inner;
    }

    public ScriptEngine scripts() {
        return shared.scripts;
    }

    /** Whether hit totals are printed as plain numbers, as before version 7. */
    public boolean totalsAsNumbers() {
        return shared.totalsAsNumbers;
    }

    /** Stands at one of the aggregations inside this one. */
    public Reduction at(int position) {
        AggregationRequest request = inner.aggregations().get(position);
        return new Reduction(request.name(), request.inner(), shared);
    }

    /** Takes buckets from the allowance of the request. */
    public void countBuckets(long count) {
        requireRoomFor(count);
        shared.buckets += count;
        countBytes(count * BYTES_PER_BUCKET);
    }

    /** Counts what finishing builds towards the memory of the request. */
    public void countBytes(long bytes) {
        shared.memory.add(bytes, "<reduce_aggs>");
    }

    /** Fails if the request could not return so many more buckets, before the memory for them is spent. */
    public void requireRoomFor(long count) {
        checkCancelled();
        requireWithinLimit(shared.buckets + count);
    }

    public void checkCancelled() {
        shared.cancellation.throwIfCancelled();
    }

    public void requireWithinLimit(long count) {
        if (count > shared.maxBuckets) {
            throw ErrorCode.TOO_MANY_BUCKETS
                    .error("Trying to create too many buckets. Must be less than or equal to: [" + shared.maxBuckets
                            + "] but was [" + count + "]. This limit can be set by changing the "
                            + "[search.max_buckets] cluster level setting.")
                    .with("max_buckets", shared.maxBuckets);
        }
    }

    /** For an aggregation whose final buckets are wider than those that the shards made. */
    public Merging merging() {
        return Merging.last(inner);
    }

    /** Makes a final bucket, which counts towards the limit of the request. */
    public Bucket finish(PartialBucket bucket, String keyText, Consumer<JsonWriter> head) {
        countBuckets(1);
        return new Bucket(bucket.key(), keyText, bucket.docCount(), head, finishInside(bucket.partials()));
    }

    /** Finishes the aggregations inside one bucket, and runs their pipelines. */
    public NamedResults finishInside(List<Partial> partials) {
        assert partials.size() == inner.aggregations().size() : "a partial for each aggregation in " + name;
        NamedResults results = new NamedResults();
        for (int position = 0; position < inner.aggregations().size(); position++) {
            AggregationRequest request = inner.aggregations().get(position);
            Reduction reduction = at(position);
            AggregationResult result = request.spec().finish(partials.get(position), reduction);
            countBytes(BYTES_PER_RESULT + result.extraHeapBytes());
            results.add(request.name(), request.meta(), reduction.withParentPipelines(result));
        }
        countBytes(BYTES_PER_RESULT * inner.pipelines().size());
        for (PipelineRequest pipeline : inner.pipelines()) {
            if (pipeline.spec() instanceof PipelineSpec.Sibling sibling) {
                pipeline.addTo(results, sibling.compute(results));
            }
        }
        return results;
    }

    private AggregationResult withParentPipelines(AggregationResult merged) {
        AggregationResult result = merged;
        for (PipelineRequest pipeline : inner.pipelines()) {
            if (pipeline.spec() instanceof PipelineSpec.Parent parent && result instanceof BucketsResult buckets) {
                result = buckets.withBuckets(parent.apply(pipeline, buckets, this));
            }
        }
        return result;
    }

    private static final class Shared {
        final int maxBuckets;
        final ScriptEngine scripts;
        final boolean totalsAsNumbers;
        final Cancellation cancellation = RequestScope.current().cancellation();
        final RequestMemory memory = RequestMemory.current();
        long buckets;

        Shared(int maxBuckets, ScriptEngine scripts, boolean totalsAsNumbers) {
            this.totalsAsNumbers = totalsAsNumbers;
            this.maxBuckets = maxBuckets;
            this.scripts = scripts;
        }
    }
}
