package dev.larch.search.aggs.bucket;

import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.PartialBucket;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.Bucket;
import java.util.List;

/** The buckets of an aggregation that needs nothing else from a shard. */
public record BucketShare(List<PartialBucket> buckets) implements Partial {
    static BucketShare merge(List<Partial> partials, Merging merging) {
        return new BucketShare(merging.buckets(Partial.all(BucketShare.class, partials), BucketShare::buckets));
    }

    static List<PartialBucket> inKeyOrder(Partial share) {
        return PartialBucket.inKeyOrder(((BucketShare) share).buckets);
    }

    /** A final bucket that prints only its key and count. */
    static Bucket finish(PartialBucket bucket, String key, Reduction reduction) {
        return reduction.finish(bucket, key, out -> out.field("key", key).field("doc_count", bucket.docCount()));
    }
}
