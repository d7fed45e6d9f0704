package dev.larch.search.aggs.range;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonNumber;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.result.MetricNumbers;
import dev.larch.search.aggs.values.ValuesRequest;
import dev.larch.search.aggs.values.ValuesSource;
import dev.larch.search.aggs.values.ValuesUse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code range} and {@code date_range}: a bucket for each range of numbers or dates. */
public record RangeBucketsSpec(ValuesRequest values, List<RangeRequest> ranges, boolean keyed, boolean dates)
        implements AggregationSpec {
    public static RangeBucketsSpec parse(AggregationOptions options) {
        boolean dates = options.type().equals("date_range");
        return new RangeBucketsSpec(
                dates ? ValuesRequest.parseWithZone(options) : ValuesRequest.parse(options),
                RangeRequest.parseAll(options, RangeRequest::parse),
                options.fields().bool("keyed", false),
                dates);
    }

    @Override
    public Shape shape() {
        return Shape.BUCKETS;
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        ValuesSource source = values.resolve(site, dates ? ValuesUse.DATES : ValuesUse.NUMBERS)
                .asFractions();
        List<RangeAggregator.Span> spans = new ArrayList<>();
        for (RangeRequest range : ranges) {
            spans.add(span(
                    range.key(), bound(range.from(), source, site), bound(range.to(), source, site), source.format()));
        }
        return new RangeAggregator(site, source, RangeAggregator.sorted(spans, source));
    }

    private @Nullable Double bound(@Nullable Json given, ValuesSource source, AggregatorSite site) {
        if (given == null) {
            return null;
        }
        boolean isDate = dates && source.format() instanceof ValueFormat.Dates;
        if (given instanceof JsonNumber number && !isDate) {
            return number.value().doubleValue();
        }
        String text = given instanceof JsonNumber number
                ? String.valueOf(number.value().longValue())
                : given.asString("range");
        double bound = source.format().parseDouble(text, false, site.nowFor(given));
        return Double.isInfinite(bound) ? null : bound;
    }

    /** A range over codes of the kind DOUBLE. */
    static RangeAggregator.Span span(
            @Nullable String key, @Nullable Double from, @Nullable Double to, ValueFormat format) {
        JsonObject.Builder ends = JsonObject.builder();
        String name = describe("from", from, format, ends) + "-" + describe("to", to, format, ends);
        return new RangeAggregator.Span(
                new RangeAggregator.Label(key == null ? name : key, ends.build()),
                from == null ? null : ValuesSource.encode(from),
                to == null ? null : ValuesSource.encode(to));
    }

    private static String describe(String end, @Nullable Double bound, ValueFormat format, JsonObject.Builder ends) {
        if (bound == null) {
            return "*";
        }
        String text = MetricNumbers.text(bound, format);
        ends.put(end, bound).putIfPresent(end + "_as_string", format.isRaw() ? null : text);
        return text;
    }

    @Override
    public Partial merge(List<Partial> partials, Merging merging) {
        return RangeAggregator.merge(partials, merging);
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        return RangeAggregator.finish(dates ? "date_range" : "range", keyed, partial, reduction);
    }
}
