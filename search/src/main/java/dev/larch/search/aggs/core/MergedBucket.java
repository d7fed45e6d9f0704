package dev.larch.search.aggs.core;

import dev.larch.common.concurrent.RequestMemory;
import dev.larch.common.json.JsonWriter;
import dev.larch.search.aggs.result.Bucket;
import dev.larch.search.aggs.result.BucketKeys;
import dev.larch.search.aggs.result.NamedResults;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The shares of all shards in one bucket. Its sub-aggregations are merged only if somebody asks for them. */
public final class MergedBucket {
    private static final long BYTES_PER_SHARE = 72;

    private final Object key;
    private final List<List<Partial>> shares = new ArrayList<>(1);
    private long docCount;
    private @Nullable NamedResults results;

    public MergedBucket(Object key) {
        this.key = key;
    }

    /** A bucket that no shard reported, from the partials that a shard built for no documents. */
    public static MergedBucket empty(Object key, List<Partial> emptyPartials) {
        return new MergedBucket(key).add(new PartialBucket(key, 0, emptyPartials));
    }

    /** Joins shares with equal keys, in the order of the keys. */
    public static <S> List<MergedBucket> merge(List<S> shards, Function<S, List<PartialBucket>> bucketsOf) {
        List<PartialBucket> sorted = new ArrayList<>();
        shards.forEach(shard -> sorted.addAll(bucketsOf.apply(shard)));
        RequestMemory.current().add(BYTES_PER_SHARE * sorted.size(), "<reduce_aggs>");
        sorted.sort((left, right) -> BucketKeys.compare(left.key(), right.key()));
        List<MergedBucket> merged = new ArrayList<>();
        for (PartialBucket share : sorted) {
            if (merged.isEmpty() || BucketKeys.compare(merged.getLast().key, share.key()) != 0) {
                merged.add(new MergedBucket(share.key()));
            }
            merged.getLast().add(share);
        }
        return merged;
    }

    public MergedBucket add(PartialBucket share) {
        docCount += share.docCount();
        shares.add(share.partials());
        return this;
    }

    public Object key() {
        return key;
    }

    public long docCount() {
        return docCount;
    }

    /** For each shard, the partials of the sub-aggregations. */
    public List<List<Partial>> shares() {
        return shares;
    }

    public NamedResults results(Reduction reduction) {
        if (results == null) {
            results = reduction.mergeSubAggregations(shares);
        }
        return results;
    }

    /** Makes the final bucket, which counts towards the limit of the request. */
    public Bucket finish(Reduction reduction, String keyText, Consumer<JsonWriter> head) {
        reduction.countBuckets(1);
        return new Bucket(key, keyText, docCount, head, results(reduction));
    }
}
