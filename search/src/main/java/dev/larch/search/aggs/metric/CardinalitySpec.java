package dev.larch.search.aggs.metric;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.result.CountResult;
import dev.larch.search.aggs.values.ValuesRequest;
import dev.larch.search.aggs.values.ValuesUse;
import java.io.IOException;
import java.util.List;

/** {@code cardinality}: the number of distinct values, exact up to a threshold and estimated above it. */
public record CardinalitySpec(ValuesRequest values, int threshold) implements AggregationSpec {
    private static final long DEFAULT_THRESHOLD = 3000;
    private static final int MAX_THRESHOLD = 40_000;

    /** The state of a {@link DistinctSketch}. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Share(long[] hashes, byte[] registers) implements Partial {
        @Override
        public long heapBytes() {
            return SMALL_BYTES + (long) Long.BYTES * hashes.length + registers.length;
        }
    }

    public static CardinalitySpec parse(AggregationOptions options) {
        long threshold = options.fields().longValue("precision_threshold", DEFAULT_THRESHOLD);
        options.require(threshold >= 0, "precision_threshold", options.negative("precisionThreshold", threshold));
        if (options.fields().bool("rehash") != null) {
            RequestScope.warn("Deprecated field [rehash] used, this field is unused and will be removed entirely");
        }
        return new CardinalitySpec(ValuesRequest.parse(options), Math.clamp(threshold, 3, MAX_THRESHOLD));
    }

    @Override
    public Shape shape() {
        return Shape.LARGE_METRIC;
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        return new CardinalityAggregator(site, values.resolve(site, ValuesUse.ANYTHING), threshold);
    }

    @Override
    public Partial merge(List<Partial> partials, Merging merging) {
        DistinctSketch merged = new DistinctSketch(threshold, _ -> {});
        Partial.all(Share.class, partials).forEach(share -> merged.merge(share.hashes, share.registers));
        return new Share(merged.hashes(), merged.registers());
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        Share share = (Share) partial;
        long count = share.registers.length == 0 ? share.hashes.length : DistinctSketch.estimate(share.registers);
        return new CountResult("cardinality", count);
    }
}
