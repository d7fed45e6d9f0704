package dev.larch.search.aggs.histogram;

import dev.larch.common.json.Json;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.values.CodeRange;
import dev.larch.search.aggs.values.ValueBatch;
import dev.larch.search.aggs.values.ValuesRequest;
import dev.larch.search.aggs.values.ValuesSource;
import dev.larch.search.aggs.values.ValuesUse;
import java.io.IOException;
import java.util.function.ToLongFunction;

/** {@code histogram}: buckets of one width over numbers. */
public record HistogramSpec(ValuesRequest values, NumberRounding rounding, HistogramOptions options)
        implements EvenHistogramSpec {
    public static HistogramSpec parse(AggregationOptions options) {
        return new HistogramSpec(
                ValuesRequest.parse(options), NumberRounding.parse(options), HistogramOptions.parse(options));
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        ToLongFunction<Json> key = bound -> rounding.round(ValuesSource.encode(bound.asDouble("extended_bounds")));
        CodeRange hard = options.hard()
                .keys("hard_bounds", min -> (long) Math.ceil(widths(min)), max -> (long) Math.floor(widths(max)));
        return new NumericHistogramAggregator(
                site,
                values.resolve(site, ValuesUse.NUMBERS_OR_RANGES).asFractions(),
                rounding,
                options.extended().keys("extended_bounds", key, key),
                hard);
    }

    private double widths(Json bound) {
        return bound.asDouble("hard_bounds") / rounding.interval();
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        return ((HistogramShare) partial).finish("histogram", rounding, options, reduction);
    }

    private static final class NumericHistogramAggregator extends HistogramAggregator {
        private final NumberRounding rounding;

        NumericHistogramAggregator(
                AggregatorSite site, ValuesSource source, NumberRounding rounding, CodeRange extended, CodeRange hard)
                throws IOException {
            super(site, source, rounding, extended, hard);
            this.rounding = rounding;
        }

        @Override
        protected void round(ValueBatch batch) {
            for (int entry = 0; entry < batch.size; entry++) {
                batch.codes[entry] = rounding.round(batch.codes[entry]);
            }
        }

        @Override
        protected long codeOf(double end) {
            return ValuesSource.encode(end);
        }
    }
}
