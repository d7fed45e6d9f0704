package dev.larch.search.aggs.result;

import dev.larch.common.json.JsonWriter;
import dev.larch.index.mapping.value.ValueFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The answer of {@code stats} and its relatives.
 *
 * @param sigma for extended statistics, how many standard deviations the bounds lie from the mean; otherwise null
 */
public record StatsResult(
        String typeName, Moments moments, @Nullable Double sigma, ValueFormat format) implements MetricResult {
    private static final List<String> BASIC = List.of("min", "max", "avg", "sum");
    private static final List<String> SPREAD = List.of(
            "variance",
            "variance_population",
            "variance_sampling",
            "std_deviation",
            "std_deviation_population",
            "std_deviation_sampling");
    private static final List<String> BOUNDS =
            List.of("upper", "lower", "upper_population", "lower_population", "upper_sampling", "lower_sampling");

    @Override
    public double metric(String key) {
        return switch (key) {
            case "count" -> (double) moments.count();
            case "min" -> moments.min();
            case "max" -> moments.max();
            case "avg" -> moments.average();
            case "sum" -> moments.sum();
            default -> extendedMetric(key);
        };
    }

    private double extendedMetric(String key) {
        if (sigma == null) {
            throw MetricResult.unknownMetric(key, typeName);
        }
        double variance = key.endsWith("_sampling") ? moments.samplingVariance() : moments.populationVariance();
        return switch (key.replace("_sampling", "").replace("_population", "")) {
            case "sum_of_squares" -> moments.count() == 0 ? Double.NaN : moments.sumOfSquares();
            case "variance" -> variance;
            case "std_deviation" -> Math.sqrt(variance);
            case "std_upper" -> moments.average() + sigma * Math.sqrt(variance);
            case "std_lower" -> moments.average() - sigma * Math.sqrt(variance);
            default -> throw MetricResult.unknownMetric(key, typeName);
        };
    }

    @Override
    public void writeMembers(JsonWriter out, boolean typedKeys) {
        boolean withText = moments.count() > 0 && !format.isRaw();
        out.field("count", moments.count());
        BASIC.forEach(name -> MetricNumbers.write(out, name, metric(name)));
        if (withText) {
            BASIC.forEach(name -> MetricNumbers.writeText(out, name, metric(name), format));
        }
        if (sigma != null) {
            writeSpread(out);
        }
        if (sigma != null && withText) {
            writeSpreadAsText(out);
        }
    }

    private void writeSpread(JsonWriter out) {
        writeDerived(out, "sum_of_squares", metric("sum_of_squares"));
        SPREAD.forEach(name -> writeDerived(out, name, metric(name)));
        out.beginObject("std_deviation_bounds");
        BOUNDS.forEach(name -> writeDerived(out, name, metric("std_" + name)));
        out.endObject();
    }

    /** The sampling variance of one value is the text "NaN"; only that of no values is null. */
    private void writeDerived(JsonWriter out, String name, double value) {
        if (moments.count() == 0) {
            out.name(name).nullValue();
        } else {
            out.field(name, value);
        }
    }

    private void writeSpreadAsText(JsonWriter out) {
        MetricNumbers.writeText(out, "sum_of_squares", metric("sum_of_squares"), format);
        SPREAD.forEach(name -> out.field(name + "_as_string", MetricNumbers.text(metric(name), format)));
        out.beginObject("std_deviation_bounds_as_string");
        BOUNDS.forEach(name -> out.field(name, MetricNumbers.text(metric("std_" + name), format)));
        out.endObject();
    }
}
