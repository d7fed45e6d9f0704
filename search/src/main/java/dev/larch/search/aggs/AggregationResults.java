package dev.larch.search.aggs;

import dev.larch.common.json.JsonWriter;
import dev.larch.script.ScriptEngine;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.NamedResults;
import java.util.List;

/** The final answers to the aggregations of a request. */
public final class AggregationResults {
    private final NamedResults results;

    private AggregationResults(NamedResults results) {
        this.results = results;
    }

    /**
     * Merges the results of the shards and runs the pipelines.
     *
     * @param totalsAsNumbers whether {@code top_hits} prints its total as a plain number
     */
    public static AggregationResults reduce(
            AggregationRequests requests,
            List<ShardAggregationResults> shards,
            int maxBuckets,
            ScriptEngine scripts,
            boolean totalsAsNumbers) {
        if (shards.isEmpty()) {
            return new AggregationResults(new NamedResults());
        }
        Reduction reduction = Reduction.of(requests.top(), maxBuckets, scripts, totalsAsNumbers);
        return new AggregationResults(reduction.mergeSubAggregations(
                shards.stream().map(ShardAggregationResults::partials).toList()));
    }

    /** Writes the value of {@code aggregations}. */
    public void writeTo(JsonWriter out, boolean typedKeys) {
        results.writeMembers(out.beginObject(), typedKeys);
        out.endObject();
    }
}
