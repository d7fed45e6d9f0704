package dev.larch.search.aggs.result;

import dev.larch.common.json.JsonWriter;
import dev.larch.common.text.Scalars;
import dev.larch.index.mapping.value.ValueFormat;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** Percentiles or percentile ranks: a function that is printed at the requested keys, and that a path may ask anywhere. */
public record PercentilesResult(
        String typeName,
        List<Double> keys,
        DoubleUnaryOperator function,
        boolean keyed,
        ValueFormat format,
        long extraHeapBytes)
        implements MetricResult {
    @Override
    public double metric(String key) {
        return function.applyAsDouble(Scalars.parseNumber(key, "buckets_path").doubleValue());
    }

    @Override
    public void writeMembers(JsonWriter out, boolean typedKeys) {
        if (keyed) {
            out.beginObject("values");
            for (double key : keys) {
                MetricNumbers.writeWithText(out, Double.toString(key), function.applyAsDouble(key), format);
            }
            out.endObject();
            return;
        }
        out.beginArray("values");
        for (double key : keys) {
            out.beginObject().field("key", key);
            MetricNumbers.writeWithText(out, "value", function.applyAsDouble(key), format);
            out.endObject();
        }
        out.endArray();
    }
}
