package dev.larch.node.monitoring;

import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.settings.Settings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Which kinds of analysis component the indices define, and which built-in ones they use, for the cluster's statistics. */
final class AnalysisUsage {
    private static final List<String> PARTS = List.of("char_filter", "tokenizer", "filter");
    private static final String ANALYZER = "analyzer";
    private static final List<String> FIELD_OPTIONS = List.of(ANALYZER, "search_analyzer", "search_quote_analyzer");

    /** By section and name, the index of each use. */
    private final Map<String, Map<String, List<String>>> uses = new LinkedHashMap<>();

    private AnalysisUsage() {}

    static JsonObject of(Collection<IndexMetadata> indices) {
        AnalysisUsage usage = new AnalysisUsage();
        indices.forEach(usage::add);
        JsonObject.Builder json = JsonObject.builder();
        for (String kind : Stream.concat(PARTS.stream(), Stream.of(ANALYZER)).toList()) {
            json.put(kind + "_types", usage.section(kind + "_types"));
            json.put(builtIn(kind), usage.section(builtIn(kind)));
        }
        return json.build();
    }

    private void add(IndexMetadata index) {
        Map<String, Settings> analyzers = defined(index, ANALYZER);
        analyzers.values().forEach(options -> count("analyzer_types", options.get("type", "custom"), index));
        for (String part : PARTS) {
            Map<String, Settings> own = defined(index, part);
            own.values().forEach(options -> count(part + "_types", options.get("type", ""), index));
            analyzers.values().stream()
                    .flatMap(options -> options.list(part).stream())
                    .filter(name -> !own.containsKey(name))
                    .forEach(name -> count(builtIn(part), name, index));
        }
        addFields(index.mappings(), index, analyzers.keySet());
    }

    private void addFields(JsonObject mapping, IndexMetadata index, Set<String> ownAnalyzers) {
        mapping.forEach((key, value) -> {
            if (value instanceof JsonObject inner) {
                addFields(inner, index, ownAnalyzers);
            } else if (FIELD_OPTIONS.contains(key)
                    && value instanceof JsonString(String name)
                    && !ownAnalyzers.contains(name)) {
                count(builtIn(ANALYZER), name, index);
            }
        });
    }

    private void count(String section, String name, IndexMetadata index) {
        uses.computeIfAbsent(section, _ -> new TreeMap<>())
                .computeIfAbsent(name, _ -> new ArrayList<>())
                .add(index.name());
    }

    private List<JsonObject> section(String section) {
        return uses.getOrDefault(section, Map.of()).entrySet().stream()
                .map(use -> Figures.of(
                        "name",
                        use.getKey(),
                        "count",
                        use.getValue().size(),
                        "index_count",
                        Set.copyOf(use.getValue()).size()))
                .toList();
    }

    private static Map<String, Settings> defined(IndexMetadata index, String kind) {
        return index.settings().groups("index.analysis." + kind + ".");
    }

    private static String builtIn(String kind) {
        return "built_in_" + kind + "s";
    }
}
