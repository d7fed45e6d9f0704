package dev.larch.search.aggs.terms;

import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.search.aggs.bucket.BucketOrder;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregationRequest;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.MergedBucket;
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

    /** One shard's first buckets in order, and the documents in its other buckets. */
    public record Share(List<PartialBucket> buckets, long otherCount, TermStyle style) implements Partial {}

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

    @Override
    public AggregationResult reduce(List<Partial> partials, Reduction reduction) {
        List<Share> shares = Partial.all(Share.class, partials);
        TermStyle style = TermStyle.common(shares.stream().map(Share::style).toList());
        List<MergedBucket> merged = MergedBucket.merge(shares, Share::buckets);
        merged.removeIf(bucket -> bucket.docCount() < limits.minDocCount());
        long error = totalError(shares);
        Map<Object, Long> ruledOut = showsError ? errorsRuledOut(shares) : Map.of();
        long otherCount = shares.stream().mapToLong(Share::otherCount).sum();
        List<Bucket> buckets = new ArrayList<>();
        for (MergedBucket bucket : order.sort(merged, reduction)) {
            if (buckets.size() == limits.size()) {
                otherCount += bucket.docCount();
                continue;
            }
            long bucketError = error == UNBOUNDED ? UNBOUNDED : error - ruledOut.getOrDefault(bucket.key(), 0L);
            buckets.add(
                    style.finish(bucket, reduction, out -> out.fieldIfPresent(ERROR, showsError ? bucketError : null)));
        }
        JsonObject totals = JsonObject.builder()
                .put(ERROR, shares.size() == 1 && error != UNBOUNDED ? 0 : error)
                .put("sum_other_doc_count", otherCount)
                .build();
        return BucketsResult.of(style.letter() + "terms", totals, buckets);
    }

    /** The most documents that a term which a shard did not return can have there. */
    private long error(Share share) {
        if (share.buckets.size() < limits.shardSize() || order.isByKey()) {
            return 0;
        }
        return order.isByCountDescending() ? share.buckets.getLast().docCount() : UNBOUNDED;
    }

    private long totalError(List<Share> shares) {
        boolean unbounded = shares.stream().anyMatch(share -> error(share) == UNBOUNDED);
        return unbounded ? UNBOUNDED : shares.stream().mapToLong(this::error).sum();
    }

    /** For each term, the errors of the shards that returned it, and so counted it exactly. */
    private Map<Object, Long> errorsRuledOut(List<Share> shares) {
        Map<Object, Long> errors = new TreeMap<>(BucketKeys::compare);
        for (Share share : shares) {
            share.buckets.forEach(bucket -> errors.merge(bucket.key(), error(share), Long::sum));
        }
        return errors;
    }
}
