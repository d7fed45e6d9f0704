package dev.larch.search.aggs;

import dev.larch.common.json.JsonObject;
import dev.larch.search.aggs.core.AggregationLevel;
import dev.larch.search.aggs.core.AggregationRequest;
import dev.larch.search.aggs.core.PipelineRequest;
import dev.larch.search.query.DocumentLookup;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The aggregations of a search request, parsed and checked. */
public record AggregationRequests(AggregationLevel top) {
    public static final AggregationRequests NONE = new AggregationRequests(AggregationLevel.EMPTY);

    /** Reads the value of {@code aggs}. */
    public static AggregationRequests parse(JsonObject aggs, @Nullable DocumentLookup lookup) {
        AggregationLevel top = AggregationParser.parse(aggs, lookup);
        validate(top, new ArrayList<>());
        return new AggregationRequests(top);
    }

    private static void validate(AggregationLevel level, List<AggregationRequest> parents) {
        for (PipelineRequest pipeline : level.pipelines()) {
            PipelineRules.checkPlace(pipeline, parents.isEmpty() ? null : parents.getLast());
        }
        for (AggregationRequest request : level.aggregations()) {
            request.spec().validate(request, parents);
            parents.add(request);
            validate(request.inner(), parents);
            parents.removeLast();
        }
    }

    public boolean isEmpty() {
        return top.isEmpty();
    }

    /** Whether a shard adds to the answer even if the query matches nothing there. */
    public boolean needsEveryShard() {
        return looksBeyondMatches(top);
    }

    private static boolean looksBeyondMatches(AggregationLevel level) {
        return level.aggregations().stream()
                .anyMatch(request -> request.spec().looksBeyondMatches() || looksBeyondMatches(request.inner()));
    }
}
