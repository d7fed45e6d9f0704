package dev.larch.search.aggs.metric;

import dev.larch.common.json.JsonFields;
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
import dev.larch.search.aggs.result.PercentilesResult;
import dev.larch.search.aggs.values.ValuesRequest;
import dev.larch.search.aggs.values.ValuesSource;
import dev.larch.search.aggs.values.ValuesUse;
import java.io.IOException;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.HdrHistogram.DoubleHistogram;

/**
 * {@code percentiles} and {@code percentile_ranks}.
 *
 * @param keys the percents, or for ranks the values
 * @param hdrDigits the precision of an HDR histogram, or -1 for a t-digest
 */
public record PercentilesSpec(
        ValuesRequest values, boolean ranks, List<Double> keys, boolean keyed, double compression, int hdrDigits)
        implements AggregationSpec {
    private static final String DIGITS = "number_of_significant_value_digits";

    public static PercentilesSpec parse(AggregationOptions options) {
        JsonFields fields = options.fields();
        boolean ranks = options.type().equals("percentile_ranks");
        if (ranks) {
            fields.required("values");
        }
        options.require(
                !fields.has("tdigest") || !fields.has("hdr"), "hdr", "Only one percentiles method should be declared.");
        JsonFields digest = fields.objectOrEmpty("tdigest").fields("tdigest");
        double compression = options.within(digest).notNegative("compression", 100.0);
        digest.finish();
        JsonObject hdr = fields.object("hdr");
        return new PercentilesSpec(
                ValuesRequest.parse(options),
                ranks,
                ranks ? options.sortedNumbers("values", List.of()) : options.percents(),
                fields.bool("keyed", true),
                compression,
                hdr == null ? -1 : digits(options, hdr.fields("hdr")));
    }

    private static int digits(AggregationOptions options, JsonFields hdr) {
        int digits = hdr.has(DIGITS) ? hdr.required(DIGITS).asInt(DIGITS) : 3;
        options.require(digits >= 0 && digits <= 5, "hdr", "[numberOfSignificantValueDigits] must be between 0 and 5");
        hdr.finish();
        return digits;
    }

    @Override
    public Shape shape() {
        return Shape.LARGE_METRIC;
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        ValuesSource source = values.resolve(site, ValuesUse.NUMBERS);
        return hdrDigits < 0
                ? new DigestAggregator(site, source, compression)
                : new HdrAggregator(site, source, hdrDigits);
    }

    @Override
    public Partial merge(List<Partial> partials, Merging merging) {
        return hdrDigits < 0
                ? DigestAggregator.merge(partials, compression, merging)
                : HdrAggregator.merge(partials, hdrDigits, merging);
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        String kind = ranks ? "percentile_ranks" : "percentiles";
        if (partial instanceof DigestAggregator.Share(Centroids points, ValueFormat format)) {
            DoubleUnaryOperator function = key -> ranks ? 100 * points.rank(key) : points.quantile(key / 100);
            return new PercentilesResult("tdigest_" + kind, keys, function, keyed, format, 0);
        }
        HdrAggregator.Share share = (HdrAggregator.Share) partial;
        DoubleHistogram all = HdrAggregator.sum(share.histograms(), hdrDigits);
        return new PercentilesResult(
                "hdr_" + kind, keys, key -> read(all, key), keyed, share.format(), all.getEstimatedFootprintInBytes());
    }

    private double read(DoubleHistogram histogram, double key) {
        if (histogram.getTotalCount() == 0) {
            return Double.NaN;
        }
        if (!ranks) {
            // The nearest rank, where the library takes the next one up.
            double count = (double) histogram.getTotalCount();
            return histogram.getValueAtPercentile(
                    100 * (Math.max(1, Math.floor(key / 100 * count + 0.5)) - 0.5) / count);
        }
        return key < 0 ? 0 : Math.clamp(histogram.getPercentileAtOrBelowValue(key), 0, 100);
    }
}
