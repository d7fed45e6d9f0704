package dev.larch.search.aggs.core;

import dev.larch.common.json.JsonObject;
import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.result.NamedResults;
import org.jspecify.annotations.Nullable;

/** One named pipeline aggregation of a request. */
public record PipelineRequest(
        String name, String type, @Nullable JsonObject meta, PipelineSpec spec) {
    public void addTo(NamedResults results, AggregationResult result) {
        results.add(name, meta, result);
    }
}
