package dev.larch.search.aggs.terms;

import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.search.aggs.bucket.BucketOrder;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregationRequest;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.PartialBucket;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.result.Bucket;
import dev.larch.search.aggs.result.BucketKeys;
import dev.larch.search.aggs.result.BucketsResult;
import dev.larch.search.aggs.values.ValuesRequest;
import dev.larch.search.aggs.values.ValuesUse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * {@code terms}: a bucket for each of the first values in some order.
 *
 * @param breadthFirst whether to work inside the buckets only once the first are known; null to decide on each shard
 */
public record TermBucketsSpec(
        ValuesRequest values,
        TermLimits limits,
        BucketOrder order,
        TermFilter filter,
        @Nullable Boolean breadthFirst,
        boolean showsError)
        implements AggregationSpec {
    private static final long UNBOUNDED = -1;
    private static final String ERROR = "doc_count_error_upper_bound";

    /**
     * The first buckets of each of some shards.
     *
     * @param otherCount the documents in their other buckets
     * @param error the most documents that a term which none of the shards returned can have on them
     * @param bucketErrors the most documents that each bucket can lack; empty where none can, or nobody asks
     */
    public record Share(
            List<PartialBucket> buckets,
            long otherCount,
            TermStyle style,
            int shards,
            long error,
            List<Long> bucketErrors)
            implements Partial {
        private long errorOf(int bucket) {
            return bucketErrors.isEmpty() ? 0 : bucketErrors.get(bucket);
        }
    }

    private enum CollectMode {
        DEPTH_FIRST,
        BREADTH_FIRST
    }

    public static TermBucketsSpec parse(AggregationOptions options) {
        JsonFields fields = options.fields();
        BucketOrder order = BucketOrder.parse(options, BucketOrder.BY_COUNT);
        CollectMode mode = fields.choice("collect_mode", CollectMode.DEPTH_FIRST);
        return new TermBucketsSpec(
                ValuesRequest.parseWithHint(options),
                TermLimits.parse(options, 1, order.isByKey()),
                order,
                TermFilter.parse(options),
                fields.has("collect_mode") ? mode == CollectMode.BREADTH_FIRST : null,
                fields.bool("show_term_doc_count_error", false));
    }

    @Override
    public Shape shape() {
        return Shape.BUCKETS;
    }

    @Override
    public boolean looksBeyondMatches() {
        return limits.minDocCount() == 0;
    }

    @Override
    public void validate(AggregationRequest self, List<AggregationRequest> parents) {
        order.paths(self.inner());
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        return new TermsAggregator(site, values.resolve(site, ValuesUse.TERMS), this);
    }

    /** The share of one shard, whose buckets come in the order of the request. */
    Share shareOf(List<PartialBucket> buckets, long otherCount, TermStyle style) {
        long error = 0;
        if (buckets.size() >= limits.shardSize() && !order.isByKey()) {
            error = order.isByCountDescending() ? buckets.getLast().docCount() : UNBOUNDED;
        }
        return new Share(buckets, otherCount, style, 1, error, List.of());
    }

    @Override
    public Partial merge(List<Partial> partials, Merging merging) {
        List<Share> shares = Partial.all(Share.class, partials);
        List<TermStyle> styles = new ArrayList<>(shares.size());
        long otherCount = 0;
        int shards = 0;
        long error = 0;
        for (Share share : shares) {
            styles.add(share.style);
            otherCount += share.otherCount;
            shards += share.shards;
            error = error == UNBOUNDED || share.error == UNBOUNDED ? UNBOUNDED : error + share.error;
        }
        List<PartialBucket> buckets = merging.buckets(shares, Share::buckets);
        List<Long> bucketErrors = showsError && error > 0 ? bucketErrors(buckets, shares, error) : List.of();
        return new Share(buckets, otherCount, TermStyle.common(styles), shards, error, bucketErrors);
    }

    /** A term lacks nothing on the shards that returned it, so their errors come off that of all shards. */
    private static List<Long> bucketErrors(List<PartialBucket> merged, List<Share> shares, long error) {
        Map<Object, Long> ruledOut = new TreeMap<>(BucketKeys::compare);
        for (Share share : shares) {
            for (int index = 0; index < share.buckets.size(); index++) {
                ruledOut.merge(share.buckets.get(index).key(), share.error - share.errorOf(index), Long::sum);
            }
        }
        return merged.stream()
                .map(bucket -> error - ruledOut.getOrDefault(bucket.key(), 0L))
                .toList();
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        Share share = (Share) partial;
        Map<Object, Long> errors = new HashMap<>();
        for (int index = 0; index < share.bucketErrors.size(); index++) {
            errors.put(share.buckets.get(index).key(), share.bucketErrors.get(index));
        }
        List<PartialBucket> candidates = PartialBucket.inKeyOrder(share.buckets);
        candidates.removeIf(bucket -> bucket.docCount() < limits.minDocCount());
        long otherCount = share.otherCount;
        List<Bucket> buckets = new ArrayList<>();
        for (PartialBucket bucket : order.sort(candidates, reduction)) {
            if (buckets.size() == limits.size()) {
                otherCount += bucket.docCount();
                continue;
            }
            long error = share.error == UNBOUNDED ? UNBOUNDED : errors.getOrDefault(bucket.key(), 0L);
            buckets.add(
                    share.style.finish(bucket, reduction, out -> out.fieldIfPresent(ERROR, showsError ? error : null)));
        }
        JsonObject totals = JsonObject.builder()
                .put(ERROR, share.shards == 1 && share.error != UNBOUNDED ? 0 : share.error)
                .put("sum_other_doc_count", otherCount)
                .build();
        return BucketsResult.of(share.style.letter() + "terms", totals, buckets);
    }
}
