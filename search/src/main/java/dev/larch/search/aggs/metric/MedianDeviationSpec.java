package dev.larch.search.aggs.metric;

import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.result.SingleValueResult;
import dev.larch.search.aggs.values.ValuesRequest;
import dev.larch.search.aggs.values.ValuesUse;
import java.io.IOException;
import java.util.List;

/** {@code median_absolute_deviation}: the median distance of the values from their median. */
public record MedianDeviationSpec(ValuesRequest values, double compression) implements AggregationSpec {
    public static MedianDeviationSpec parse(AggregationOptions options) {
        double compression = options.fields().doubleValue("compression", 1000);
        options.require(
                compression > 0,
                "compression",
                "[compression] must be greater than 0. Found [" + compression + "] in [" + options.name() + "]");
        return new MedianDeviationSpec(ValuesRequest.parse(options), compression);
    }

    @Override
    public Shape shape() {
        return Shape.LARGE_METRIC;
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        return new DigestAggregator(site, values.resolve(site, ValuesUse.NUMBERS), compression);
    }

    @Override
    public Partial merge(List<Partial> partials, Merging merging) {
        return DigestAggregator.merge(partials, compression, merging);
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        DigestAggregator.Share share = (DigestAggregator.Share) partial;
        return new SingleValueResult(
                "median_absolute_deviation", share.centroids().medianAbsoluteDeviation(), share.format());
    }
}
