package dev.larch.search.aggs.histogram;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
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
import dev.larch.search.aggs.values.ValuesRequest;
import dev.larch.search.aggs.values.ValuesUse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** {@code auto_date_histogram}: buckets of the shortest usual interval that needs no more than a target number. */
public record AutoDateHistogramSpec(ValuesRequest values, int target, AutoInterval minimum) implements AggregationSpec {
    /** Up to thirty units are counted for each bucket, and they must stay within the default limit on buckets. */
    private static final int MAX_TARGET = 65_535 / 30;

    /** The buckets of some shards, none of them longer than the interval. */
    public record Share(HistogramShare histogram, AutoInterval interval) implements Partial {}

    public static AutoDateHistogramSpec parse(AggregationOptions options) {
        int target = options.positive("buckets", 10);
        options.require(target <= MAX_TARGET, "buckets", "buckets must be less than " + MAX_TARGET);
        return new AutoDateHistogramSpec(
                ValuesRequest.parseWithZone(options),
                target,
                options.fields().choice("minimum_interval", AutoInterval.SECOND));
    }

    @Override
    public Shape shape() {
        return Shape.GAPLESS_HISTOGRAM;
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        return new AutoDateHistogramAggregator(
                site, values.resolve(site, ValuesUse.DATES).asWholeNumbers(), this);
    }

    DateRounding rounding(AutoInterval interval) {
        return DateRounding.of(interval.unit(), values.zoneOrUtc());
    }

    @Override
    public Partial merge(List<Partial> partials, Merging merging) {
        List<Share> shares = Partial.all(Share.class, partials);
        return new Share(
                HistogramShare.merge(shares.stream().map(Share::histogram).toList(), merging),
                shares.stream()
                        .map(Share::interval)
                        .max(Comparator.naturalOrder())
                        .orElseThrow());
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        Share share = (Share) partial;
        List<PartialBucket> pieces = PartialBucket.inKeyOrder(share.histogram.buckets());
        AutoInterval interval = share.interval;
        List<Long> starts = unitStarts(pieces, interval);
        while (interval.overflows(starts.size(), target)) {
            interval = interval.coarser();
            starts = unitStarts(pieces, interval);
        }
        int multiple = interval.multipleFor(starts.size(), target);
        List<Bucket> buckets = new ArrayList<>();
        int next = 0;
        for (int first = 0; first < starts.size(); first += multiple) {
            long end = first + multiple < starts.size() ? starts.get(first + multiple) : Long.MAX_VALUE;
            List<PartialBucket> joined = new ArrayList<>();
            joined.add(new PartialBucket(starts.get(first), 0, share.histogram.empty()));
            while (next < pieces.size() && (Long) pieces.get(next).key() < end) {
                joined.add(pieces.get(next++));
            }
            PartialBucket bucket = reduction.merging().bucket(starts.get(first), joined);
            buckets.add(share.histogram.finish(bucket, rounding(interval), reduction));
        }
        JsonObject after = JsonObject.of("interval", multiple + interval.unit().letter());
        return new BucketsResult("auto_date_histogram", buckets, false, JsonObject.EMPTY, after, null);
    }

    /** The start of each unit from the first piece to the last, or of enough units to show that they are too many. */
    private List<Long> unitStarts(List<PartialBucket> pieces, AutoInterval interval) {
        List<Long> starts = new ArrayList<>();
        if (pieces.isEmpty()) {
            return starts;
        }
        DateRounding rounding = rounding(interval);
        long last = (Long) pieces.getLast().key();
        long start = rounding.round((Long) pieces.getFirst().key());
        while (start <= last && !interval.overflows(starts.size(), target)) {
            if (starts.size() > 100L * MAX_TARGET) {
                throw LarchException.illegalArgument("the dates span too many years for an [auto_date_histogram]");
            }
            starts.add(start);
            start = rounding.next(start);
        }
        return starts;
    }
}
