package dev.larch.search.aggs;

import dev.larch.common.json.JsonWriter;
import dev.larch.script.ScriptEngine;
import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.Partial;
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
     * Merges what is still apart, finishes it and runs the pipelines.
     *
     * @param parts in the order of their shards
     * @param totalsAsNumbers whether {@code top_hits} prints its total as a plain number
     */
    public static AggregationResults finish(
            AggregationRequests requests,
            List<ShardAggregationResults> parts,
            int maxBuckets,
            ScriptEngine scripts,
            boolean totalsAsNumbers) {
        List<Partial> merged = Merging.last(requests.top()).inside(ShardAggregationResults.partialsOf(parts));
        Reduction reduction = Reduction.of(requests.top(), maxBuckets, scripts, totalsAsNumbers);
        return new AggregationResults(reduction.finishInside(merged));
    }

    /** Writes the value of {@code aggregations}. */
    public void writeTo(JsonWriter out, boolean typedKeys) {
        results.writeMembers(out.beginObject(), typedKeys);
        out.endObject();
    }
}
