package dev.larch.search.aggs.result;

import dev.larch.common.json.JsonWriter;

/** The answer of an aggregation that makes one bucket, such as {@code filter} or {@code nested}. */
public record SingleBucketResult(String typeName, long docCount, NamedResults results) implements AggregationResult {
    @Override
    public void writeMembers(JsonWriter out, boolean typedKeys) {
        out.field("doc_count", docCount);
        results.writeMembers(out, typedKeys);
    }
}
