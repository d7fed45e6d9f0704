package dev.larch.search.aggs.bucket;

import dev.larch.search.aggs.core.MergedBucket;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.PartialBucket;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.Bucket;
import java.util.List;

/** One shard's buckets of an aggregation that needs nothing else from it. */
public record BucketShare(List<PartialBucket> buckets) implements Partial {
    /** The buckets of all shards, in the order of their keys. */
    public static List<MergedBucket> merge(List<Partial> partials) {
        return MergedBucket.merge(Partial.all(BucketShare.class, partials), BucketShare::buckets);
    }

    /** A final bucket that prints only its key and count. */
    public static Bucket finish(MergedBucket bucket, String key, Reduction reduction) {
        return bucket.finish(reduction, key, out -> out.field("key", key).field("doc_count", bucket.docCount()));
    }
}
