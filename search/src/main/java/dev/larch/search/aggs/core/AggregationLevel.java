package dev.larch.search.aggs.core;

import dev.larch.search.aggs.result.PathStep;
import java.util.List;

/**
 * The aggregations that stand side by side in a request.
 *
 * @param pipelines each after those that it reads
 */
public record AggregationLevel(List<AggregationRequest> aggregations, List<PipelineRequest> pipelines) {
    public static final AggregationLevel EMPTY = new AggregationLevel(List.of(), List.of());

    public boolean isEmpty() {
        return aggregations.isEmpty() && pipelines.isEmpty();
    }

    /** The position of an aggregation that is no pipeline, or -1. */
    public int indexOf(String name) {
        for (int index = 0; index < aggregations.size(); index++) {
            if (aggregations.get(index).name().equals(name)) {
                return index;
            }
        }
        return -1;
    }

    public PathStep firstStep(String path) {
        return PathStep.first(path, name -> indexOf(name) >= 0);
    }
}
