package dev.larch.search.aggs.core;

import dev.larch.search.aggs.result.BucketKeys;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The share that one or more shards have in a bucket.
 *
 * @param key a Long, Double, BytesRef or String, or a list of those
 * @param partials one for each sub-aggregation
 */
public record PartialBucket(Object key, long docCount, List<Partial> partials) implements Partial {
    static final Comparator<PartialBucket> BY_KEY = (left, right) -> BucketKeys.compare(left.key, right.key);

    /** A copy in the order of the keys, which the caller may change. A shard lists its buckets in any order. */
    public static List<PartialBucket> inKeyOrder(List<PartialBucket> buckets) {
        List<PartialBucket> sorted = new ArrayList<>(buckets);
        sorted.sort(BY_KEY);
        return sorted;
    }
}
