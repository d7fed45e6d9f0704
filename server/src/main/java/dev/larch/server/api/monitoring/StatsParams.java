package dev.larch.server.api.monitoring;

import dev.larch.common.error.LarchException;
import dev.larch.common.text.Scalars;
import dev.larch.common.text.Spelling;
import dev.larch.node.monitoring.IndexMetric;
import dev.larch.node.monitoring.IndexStatistics;
import dev.larch.node.monitoring.StatsScope;
import dev.larch.server.rest.Request;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads which statistics a request asks for. */
final class StatsParams {
    static final List<String> SCOPE = List.of(
            "fields",
            "fielddata_fields",
            "completion_fields",
            "groups",
            "types",
            "level",
            "include_segment_file_sizes",
            "include_unloaded_segments");

    private StatsParams() {}

    static StatsScope scope(Request request, String metricParameter, String what) {
        List<String> fields = request.list("fields");
        // Suggestions are counted among the searches.
        List<String> named = request.list(metricParameter).stream()
                .map(name -> name.equals("suggest") ? "search" : name)
                .toList();
        return new StatsScope(
                metrics(request, named, IndexMetric.class, what),
                request.has("fielddata_fields") ? request.list("fielddata_fields") : fields,
                request.has("completion_fields") ? request.list("completion_fields") : fields,
                request.list("groups"),
                request.list("types"),
                request.bool("include_segment_file_sizes", false),
                request.bool("include_unloaded_segments", false));
    }

    /** The constants that are named, or all of them for no name or {@code _all}. */
    static <E extends Enum<E>> Set<E> metrics(Request request, List<String> names, Class<E> type, String what) {
        if (names.isEmpty() || names.equals(List.of("_all"))) {
            return Set.of(type.getEnumConstants());
        }
        String subject = "request [" + request.path() + "] contains ";
        if (names.contains("_all")) {
            throw LarchException.illegalArgument(
                    subject + "_all and individual metrics [" + String.join(",", names) + "]");
        }
        Map<String, E> known = byName(type);
        List<String> unknown = names.stream()
                .filter(name -> !known.containsKey(name))
                .sorted()
                .map(name -> "[" + name + "]" + Spelling.didYouMean(name, known.keySet(), " -> "))
                .toList();
        if (!unknown.isEmpty()) {
            throw LarchException.illegalArgument(subject + "unrecognized " + what + (unknown.size() > 1 ? "s: " : ": ")
                    + String.join(", ", unknown));
        }
        return Set.copyOf(names.stream().map(known::get).toList());
    }

    static <E extends Enum<E>> Map<String, E> byName(Class<E> type) {
        return Arrays.stream(type.getEnumConstants()).collect(Collectors.toMap(Scalars::nameOf, constant -> constant));
    }

    /** {@code summed} is this endpoint's name for the level without a breakdown. */
    static IndexStatistics.Level level(Request request, String summed, String fallback) {
        String level = request.param("level", fallback).toLowerCase(Locale.ROOT);
        if (level.equals(summed)) {
            return IndexStatistics.Level.CLUSTER;
        }
        return switch (level) {
            case "indices" -> IndexStatistics.Level.INDICES;
            case "shards" -> IndexStatistics.Level.SHARDS;
            default ->
                throw LarchException.illegalArgument("level parameter must be one of [" + summed
                        + "] or [indices] or [shards] but was [" + level + "]");
        };
    }
}
