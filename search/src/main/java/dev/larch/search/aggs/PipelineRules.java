package dev.larch.search.aggs;

import dev.larch.common.error.LarchException;
import dev.larch.search.aggs.core.AggregationRequest;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.PipelineRequest;
import dev.larch.search.aggs.core.PipelineSpec;
import dev.larch.search.aggs.result.PathStep;
import dev.larch.search.aggs.result.ResultPaths;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Where pipeline aggregations may stand, what they may read, and in which order they run. */
final class PipelineRules {
    private static final Set<String> OWN_PATHS = Set.of(ResultPaths.COUNT, ResultPaths.KEY);

    private PipelineRules() {}

    /** Puts each pipeline after those that it reads. */
    static List<PipelineRequest> inOrder(List<AggregationRequest> aggregations, List<PipelineRequest> pipelines) {
        if (pipelines.isEmpty()) {
            return pipelines;
        }
        Map<String, PipelineRequest> byName = new HashMap<>();
        pipelines.forEach(pipeline -> byName.put(pipeline.name(), pipeline));
        Set<String> ready = new HashSet<>(OWN_PATHS);
        aggregations.forEach(aggregation -> ready.add(aggregation.name()));
        Predicate<String> exists = name -> ready.contains(name) || byName.containsKey(name);
        List<PipelineRequest> waiting = new ArrayList<>(pipelines);
        List<PipelineRequest> ordered = new ArrayList<>();
        while (!waiting.isEmpty()) {
            PipelineRequest next = waiting.stream()
                    .filter(pipeline ->
                            pipeline.spec().paths().stream().allMatch(path -> ready.contains(firstName(path, exists))))
                    .findFirst()
                    .orElseThrow(() -> LarchException.validation("Cyclical dependency found with pipeline aggregator ["
                            + waiting.getFirst().name() + "]"));
            waiting.remove(next);
            ready.add(next.name());
            ordered.add(next);
        }
        return ordered;
    }

    private static String firstName(String path, Predicate<String> exists) {
        String name = PathStep.first(path, exists).name();
        if (!exists.test(name)) {
            throw LarchException.validation("No aggregation found for path [" + path + "]");
        }
        return name;
    }

    static void checkPlace(PipelineRequest pipeline, @Nullable AggregationRequest parent) {
        if (!(pipeline.spec() instanceof PipelineSpec.Parent spec)) {
            return;
        }
        String subject = pipeline.type() + " aggregation [" + pipeline.name() + "] ";
        AggregationSpec.Shape shape = parent == null ? null : parent.spec().shape();
        if (spec.needsSeries() && shape == AggregationSpec.Shape.HISTOGRAM) {
            throw LarchException.validation("parent histogram of " + subject + "must have min_doc_count of 0");
        }
        if (spec.needsSeries() && shape != AggregationSpec.Shape.GAPLESS_HISTOGRAM) {
            throw LarchException.validation(
                    subject + "must have a histogram, date_histogram or auto_date_histogram as parent"
                            + (parent == null ? " but doesn't have a parent" : ""));
        }
        if (shape == null) {
            throw LarchException.validation(subject + "must be declared inside of another aggregation");
        }
        if (!shape.hasSeveralBuckets()) {
            throw LarchException.validation(subject + "must be declared inside of an aggregation with several buckets");
        }
    }
}
