package dev.larch.server.api.monitoring;

import dev.larch.common.error.LarchException;
import dev.larch.common.text.Scalars;
import dev.larch.common.text.Spelling;
import dev.larch.node.monitoring.figures.Breakdown;
import dev.larch.node.monitoring.figures.IndexMetric;
import dev.larch.node.monitoring.figures.StatsScope;
import dev.larch.server.rest.Declaration;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Request;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads which statistics a request asks for. */
final class StatsParameters {
    static final Parameter<List<String>> METRIC = Parameter.list("metric");
    static final Parameter<List<String>> FIELDS = Parameter.list("fields");

    private static final Parameter<@Nullable List<String>> FIELDDATA_FIELDS =
            Parameter.optionalList("fielddata_fields");
    private static final Parameter<@Nullable List<String>> COMPLETION_FIELDS =
            Parameter.optionalList("completion_fields");
    private static final Parameter<List<String>> GROUPS = Parameter.list("groups");
    private static final Parameter<List<String>> TYPES = Parameter.list("types");
    private static final Parameter<Boolean> FILE_SIZES = Parameter.flag("include_segment_file_sizes", false);
    private static final Parameter<Boolean> UNLOADED = Parameter.flag("include_unloaded_segments", false);
    private static final Parameter<@Nullable String> LEVEL = Parameter.text("level");

    /** What {@link #scope} and {@link #breakdown} read. */
    static final Declaration SCOPE_AND_LEVEL =
            Declaration.all(FIELDS, FIELDDATA_FIELDS, COMPLETION_FIELDS, GROUPS, TYPES, FILE_SIZES, UNLOADED, LEVEL);

    private StatsParameters() {}

    /** {@code what} is the name of one of the sections in an error. */
    static StatsScope scope(Request request, Parameter<List<String>> sections, String what) {
        List<String> fields = request.get(FIELDS);
        // Suggestions are counted among the searches.
        List<String> named = request.get(sections).stream()
                .map(name -> name.equals("suggest") ? "search" : name)
                .toList();
        return new StatsScope(
                metrics(request, named, IndexMetric.class, what),
                Objects.requireNonNullElse(request.get(FIELDDATA_FIELDS), fields),
                Objects.requireNonNullElse(request.get(COMPLETION_FIELDS), fields),
                request.get(GROUPS),
                request.get(TYPES),
                request.get(FILE_SIZES),
                request.get(UNLOADED));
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
    static Breakdown breakdown(Request request, String summed, Breakdown fallback) {
        String given = request.get(LEVEL);
        if (given == null) {
            return fallback;
        }
        String level = given.toLowerCase(Locale.ROOT);
        if (level.equals(summed)) {
            return Breakdown.NONE;
        }
        return switch (level) {
            case "indices" -> Breakdown.INDICES;
            case "shards" -> Breakdown.SHARDS;
            default ->
                throw LarchException.illegalArgument("level parameter must be one of [" + summed
                        + "] or [indices] or [shards] but was [" + level + "]");
        };
    }
}
