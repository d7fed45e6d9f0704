package dev.larch.search.aggs.histogram;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonNumber;
import dev.larch.index.mapping.value.ValueKind;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.values.CodeRange;
import dev.larch.search.aggs.values.ValuesRequest;
import dev.larch.search.aggs.values.ValuesSource;
import dev.larch.search.aggs.values.ValuesUse;
import java.io.IOException;
import java.util.function.ToLongFunction;

/** {@code date_histogram}: buckets of a fixed length or a unit of the calendar, in a time zone. */
public record DateHistogramSpec(ValuesRequest values, DateRounding rounding, HistogramOptions options)
        implements EvenHistogramSpec {
    public static DateHistogramSpec parse(AggregationOptions options) {
        ValuesRequest values = ValuesRequest.parseWithZone(options);
        return new DateHistogramSpec(
                values, DateRounding.parse(options, values.zoneOrUtc()), HistogramOptions.parse(options));
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        ValuesSource source = values.resolve(site, ValuesUse.DATES_OR_RANGES).asWholeNumbers();
        ToLongFunction<Json> key = bound -> rounding.roundBound(
                bound instanceof JsonNumber
                        ? bound.asLong("bounds")
                        : source.format().parseLong(bound.asString("bounds"), false, site.nowFor(bound)));
        CodeRange extended = options.extended().keys("extended_bounds", key, key);
        // The bucket of the upper bound is left out for dates, and kept for ranges.
        long excluded = source.kind() == ValueKind.RANGE ? 0 : 1;
        CodeRange hard = options.hard().keys("hard_bounds", key, max -> key.applyAsLong(max) - excluded);
        return new DateHistogramAggregator(site, source, rounding, extended, hard);
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        return ((HistogramShare) partial).finish("date_histogram", rounding, options, reduction);
    }
}
