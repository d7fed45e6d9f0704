package dev.larch.search.shard;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonWritable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.lucene.sandbox.search.ProfilerCollector;
import org.apache.lucene.sandbox.search.ProfilerCollectorResult;
import org.apache.lucene.sandbox.search.QueryProfilerIndexSearcher;
import org.apache.lucene.sandbox.search.QueryProfilerResult;
import org.apache.lucene.search.Collector;
import org.apache.lucene.search.IndexSearcher;
import org.jspecify.annotations.Nullable;

/** Times the parts of one shard's search. Without a profiling searcher it does nothing and costs nothing. */
final class ShardProfile {
    private final @Nullable QueryProfilerIndexSearcher searcher;
    private final List<ProfilerCollector> roots = new ArrayList<>();

    ShardProfile(IndexSearcher searcher) {
        this.searcher = searcher instanceof QueryProfilerIndexSearcher profiling ? profiling : null;
    }

    /** Times a collector that feeds the given ones, which were timed before. */
    Collector timed(Collector collector, String reason, List<Collector> fed) {
        if (searcher == null) {
            return collector;
        }
        List<ProfilerCollector> children =
                fed.stream().map(ProfilerCollector.class::cast).toList();
        ProfilerCollector timed = new ProfilerCollector(collector, reason, children) {
            @Override
            protected String deriveCollectorName(Collector inner) {
                Class<?> type = inner.getClass();
                return (type.isAnonymousClass() ? type.getSuperclass() : type).getSimpleName();
            }
        };
        roots.removeAll(children);
        roots.add(timed);
        return timed;
    }

    /** The shard's entry under {@code profile.shards}. */
    @Nullable
    JsonObject toJson(String id, List<? extends JsonWritable> aggregations) {
        if (searcher == null) {
            return null;
        }
        JsonObject search = JsonObject.builder()
                .put(
                        "query",
                        searcher.getProfileResult().stream()
                                .map(ShardProfile::query)
                                .toList())
                .put("rewrite_time", searcher.getRewriteTime())
                .put(
                        "collector",
                        roots.stream()
                                .map(root -> collector(root.getProfileResult()))
                                .toList())
                .build();
        return JsonObject.builder()
                .put("id", id)
                .put("searches", List.of(search))
                .put("aggregations", aggregations)
                .build();
    }

    private static JsonObject query(QueryProfilerResult result) {
        Map<String, Long> breakdown = new TreeMap<>(result.getTimeBreakdown());
        result.getAggregatedQueryLeafBreakdowns()
                .forEach(leaves ->
                        leaves.getTimeBreakdown().forEach((step, value) -> breakdown.merge(step, value, Long::sum)));
        List<JsonObject> children =
                result.getProfiledChildren().stream().map(ShardProfile::query).toList();
        long nanos = breakdown.entrySet().stream()
                .filter(step -> !step.getKey().endsWith("_count"))
                .mapToLong(Map.Entry::getValue)
                .sum();
        return JsonObject.builder()
                .put("type", result.getQueryName())
                .put("description", result.getDescription())
                .put("time_in_nanos", nanos)
                .put("breakdown", breakdown)
                .putIfPresent("children", children.isEmpty() ? null : children)
                .build();
    }

    private static JsonObject collector(ProfilerCollectorResult result) {
        List<JsonObject> children = result.getProfiledChildren().stream()
                .map(ShardProfile::collector)
                .toList();
        return JsonObject.builder()
                .put("name", result.getName())
                .put("reason", result.getReason())
                .put("time_in_nanos", result.getTime())
                .putIfPresent("children", children.isEmpty() ? null : children)
                .build();
    }
}
