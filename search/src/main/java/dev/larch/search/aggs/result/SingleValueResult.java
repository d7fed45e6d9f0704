package dev.larch.search.aggs.result;

import dev.larch.common.json.JsonNumber;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonWriter;
import dev.larch.index.mapping.value.ValueFormat;

/**
 * One number, printed as null when it is not finite.
 *
 * @param extra members that follow the value
 */
public record SingleValueResult(String typeName, double value, ValueFormat format, JsonObject extra)
        implements MetricResult {
    public static final String VALUE = "value";

    public SingleValueResult(String typeName, double value, ValueFormat format) {
        this(typeName, value, format, JsonObject.EMPTY);
    }

    /** The result of most pipelines. */
    public static SingleValueResult simple(double value, ValueFormat format) {
        return new SingleValueResult("simple_value", value, format);
    }

    @Override
    public boolean isSingleValued() {
        return true;
    }

    @Override
    public double metric(String key) {
        if (key.equals(VALUE)) {
            return value;
        }
        if (extra.get(key) instanceof JsonNumber number) {
            return number.value().doubleValue();
        }
        throw MetricResult.unknownMetric(key, typeName);
    }

    @Override
    public void writeMembers(JsonWriter out, boolean typedKeys) {
        MetricNumbers.writeWithText(out, VALUE, value, format);
        out.members(extra);
    }
}
