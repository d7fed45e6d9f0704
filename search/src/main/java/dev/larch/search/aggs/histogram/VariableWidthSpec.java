package dev.larch.search.aggs.histogram;

import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.PartialBucket;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.result.Bucket;
import dev.larch.search.aggs.result.BucketsResult;
import dev.larch.search.aggs.result.MetricNumbers;
import dev.larch.search.aggs.result.Moments;
import dev.larch.search.aggs.values.ValuesAggregator;
import dev.larch.search.aggs.values.ValuesRequest;
import dev.larch.search.aggs.values.ValuesUse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/** {@code variable_width_histogram}: a given number of buckets, placed where the values cluster. */
public record VariableWidthSpec(ValuesRequest values, int target, int shardSize) implements AggregationSpec {
    private static final int MAX_SHARD_SIZE = 65_535;

    /** The clusters of some shards. */
    public record Share(List<Group> groups, ValueFormat format) implements Partial {}

    /** Values that lie close together, and the buckets that their documents went to. */
    public record Group(Moments values, List<PartialBucket> pieces) {
        double center() {
            return values.average();
        }

        PartialBucket bucket(Merging merging) {
            return merging.bucket(center(), pieces);
        }

        Group plus(Group other) {
            return new Group(
                    values.plus(other.values),
                    Stream.concat(pieces.stream(), other.pieces.stream()).toList());
        }
    }

    public static VariableWidthSpec parse(AggregationOptions options) {
        int target = options.positive("buckets", 10);
        options.require(target <= MAX_SHARD_SIZE / 50, "buckets", "[buckets] must be at most " + MAX_SHARD_SIZE / 50);
        int shardSize = options.positive("shard_size", target * 50);
        options.require(
                shardSize > 1 && shardSize <= MAX_SHARD_SIZE,
                "shard_size",
                "[shard_size] must be from 2 to " + MAX_SHARD_SIZE);
        // Clusters are formed as values arrive, with no first sample for this to size.
        options.positive("initial_buffer", 1);
        return new VariableWidthSpec(ValuesRequest.parse(options), target, Math.max(target, shardSize));
    }

    @Override
    public Shape shape() {
        return Shape.BUCKETS;
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        if (!site.singleOwner()) {
            throw LarchException.illegalArgument(
                    "[variable_width_histogram] cannot be nested inside an aggregation that collects more than a single bucket.");
        }
        return new VariableWidthAggregator(site, values.resolve(site, ValuesUse.NUMBERS), shardSize);
    }

    @Override
    public Partial merge(List<Partial> partials, Merging merging) {
        List<Share> shares = Partial.all(Share.class, partials);
        List<Group> groups = new ArrayList<>();
        shares.forEach(share -> groups.addAll(share.groups));
        if (merging.isEarly() && groups.size() > shardSize) {
            joinClosest(groups, shardSize, merging);
            groups.replaceAll(group -> new Group(group.values, List.of(group.bucket(merging))));
        }
        return new Share(groups, ValuesAggregator.commonFormat(shares, Share::format));
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        Share share = (Share) partial;
        List<Group> groups = new ArrayList<>(share.groups);
        joinClosest(groups, target, reduction.merging());
        List<Bucket> buckets = new ArrayList<>();
        for (int index = 0; index < groups.size(); index++) {
            buckets.add(finish(groups, index, share.format, reduction));
        }
        return BucketsResult.of("variable_width_histogram", buckets, false);
    }

    /** Sorts the groups, and joins neighbours until there are few enough and no two have the same center. */
    private static void joinClosest(List<Group> groups, int most, Merging merging) {
        groups.sort(Comparator.comparingDouble(Group::center));
        while (groups.size() > 1) {
            merging.checkCancelled();
            int left = closestPair(groups.size(), index -> groups.get(index).center());
            if (groups.size() <= most
                    && groups.get(left).center() < groups.get(left + 1).center()) {
                break;
            }
            groups.set(left, groups.get(left).plus(groups.remove(left + 1)));
        }
    }

    /** The position of the first of the two neighbours that are closest, among at least two sorted numbers. */
    static int closestPair(int count, IntToDoubleFunction number) {
        int closest = 0;
        double leastGap = Double.POSITIVE_INFINITY;
        for (int index = 0; index + 1 < count; index++) {
            double gap = number.applyAsDouble(index + 1) - number.applyAsDouble(index);
            if (gap < leastGap) {
                leastGap = gap;
                closest = index;
            }
        }
        return closest;
    }

    /** Where two clusters overlap, their bounds meet in the middle of the overlap. */
    private static Bucket finish(List<Group> groups, int index, ValueFormat format, Reduction reduction) {
        Group group = groups.get(index);
        double before = index == 0
                ? Double.NEGATIVE_INFINITY
                : groups.get(index - 1).values.max();
        double after = index + 1 == groups.size()
                ? Double.POSITIVE_INFINITY
                : groups.get(index + 1).values.min();
        double min = Math.max(group.values.min(), (group.values.min() + before) / 2);
        double max = Math.min(group.values.max(), (group.values.max() + after) / 2);
        PartialBucket bucket = group.bucket(reduction.merging());
        return reduction.finish(bucket, MetricNumbers.text(group.center(), format), out -> {
            MetricNumbers.writeWithText(out, "min", min, format);
            MetricNumbers.writeWithText(out, "key", group.center(), format);
            MetricNumbers.writeWithText(out, "max", max, format);
            out.field("doc_count", bucket.docCount());
        });
    }
}
