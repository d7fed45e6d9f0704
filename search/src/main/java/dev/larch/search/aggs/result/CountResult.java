package dev.larch.search.aggs.result;

import dev.larch.common.json.JsonWriter;

/** One whole number. */
public record CountResult(String typeName, long count) implements MetricResult {
    @Override
    public boolean isSingleValued() {
        return true;
    }

    @Override
    public double metric(String key) {
        if (!key.equals(SingleValueResult.VALUE)) {
            throw MetricResult.unknownMetric(key, typeName);
        }
        return (double) count;
    }

    @Override
    public void writeMembers(JsonWriter out, boolean typedKeys) {
        out.field(SingleValueResult.VALUE, count);
    }
}
