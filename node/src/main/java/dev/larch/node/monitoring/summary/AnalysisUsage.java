package dev.larch.node.monitoring.summary;

import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Scalars;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * How the indices use one kind of analysis component.
 *
 * @param types of those that they define
 * @param builtIn those that they name without defining them
 */
public record AnalysisUsage(Kind kind, List<Usage> types, List<Usage> builtIn) {
    private static final List<String> FIELD_OPTIONS = List.of("analyzer", "search_analyzer", "search_quote_analyzer");

    /** Named as in the settings under {@code index.analysis}. */
    public enum Kind {
        CHAR_FILTER,
        TOKENIZER,
        FILTER,
        ANALYZER
    }

    static List<AnalysisUsage> of(Collection<IndexMetadata> indices) {
        return Stream.of(Kind.values())
                .map(kind -> new AnalysisUsage(
                        kind,
                        Usage.count(indices.stream().map(index -> types(index, kind))),
                        Usage.count(indices.stream().map(index -> builtIn(index, kind)))))
                .toList();
    }

    private static Stream<String> types(IndexMetadata index, Kind kind) {
        return defined(index, kind).values().stream()
                .map(options -> options.get("type", kind == Kind.ANALYZER ? "custom" : ""));
    }

    private static Stream<String> builtIn(IndexMetadata index, Kind kind) {
        Set<String> own = defined(index, kind).keySet();
        Stream<String> named = kind == Kind.ANALYZER
                ? analyzersIn(index.mappings()).stream()
                : defined(index, Kind.ANALYZER).values().stream()
                        .flatMap(options -> options.list(Scalars.nameOf(kind)).stream());
        return named.filter(name -> !own.contains(name));
    }

    private static List<String> analyzersIn(JsonObject mapping) {
        List<String> names = new ArrayList<>();
        mapping.forEach((key, value) -> {
            if (value instanceof JsonObject inner) {
                names.addAll(analyzersIn(inner));
            } else if (FIELD_OPTIONS.contains(key) && value instanceof JsonString(String name)) {
                names.add(name);
            }
        });
        return names;
    }

    private static Map<String, Settings> defined(IndexMetadata index, Kind kind) {
        return index.settings().groups("index.analysis." + Scalars.nameOf(kind) + ".");
    }
}
