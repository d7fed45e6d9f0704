package dev.larch.index.mapping.report;

import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.Mapping;
import dev.larch.index.mapping.ObjectMapping;
import dev.larch.index.mapping.field.FieldOptions;
import dev.larch.index.mapping.field.FieldType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Gathers what the fields of several indices can do, and where those indices disagree. Not thread-safe. */
public final class FieldCapabilities {
    private static final String UNMAPPED = "unmapped";

    private final List<String> patterns;
    private final Set<String> indices = new TreeSet<>();
    /** By field name, then by type name. */
    private final Map<String, Map<String, List<Occurrence>>> fields = new TreeMap<>();

    private record Occurrence(String index, boolean searchable, boolean aggregatable, JsonObject meta) {}

    public FieldCapabilities(List<String> patterns) {
        this.patterns = patterns;
    }

    /** Adds the matching fields of an index, and the objects around them. */
    public void add(String index, Mapping mapping) {
        indices.add(index);
        Set<String> names = new HashSet<>();
        patterns.forEach(pattern -> names.addAll(mapping.fieldsMatching(pattern)));
        Set<String> objects = new HashSet<>();
        for (String name : names) {
            FieldType field = Objects.requireNonNull(mapping.field(name));
            JsonObject meta = field.options().get(FieldOptions.META);
            add(name, field.typeName(), new Occurrence(index, field.isSearchable(), field.isAggregatable(), meta));
            for (int dot = name.indexOf('.'); dot >= 0; dot = name.indexOf('.', dot + 1)) {
                ObjectMapping object = mapping.object(name.substring(0, dot));
                if (object != null && objects.add(object.path())) {
                    add(object.path(), object.isNested() ? "nested" : "object", absent(index));
                }
            }
        }
    }

    private void add(String name, String type, Occurrence occurrence) {
        fields.computeIfAbsent(name, _ -> new TreeMap<>())
                .computeIfAbsent(type, _ -> new ArrayList<>())
                .add(occurrence);
    }

    private static Occurrence absent(String index) {
        return new Occurrence(index, false, false, JsonObject.EMPTY);
    }

    /** With {@code includeUnmapped}, the indices that lack a field are listed under a type of that name. */
    public JsonObject toJson(boolean includeUnmapped) {
        JsonObject.Builder byField = JsonObject.builder();
        fields.forEach((name, mapped) -> {
            Map<String, List<Occurrence>> types = new LinkedHashMap<>(mapped);
            Set<String> lacking = new TreeSet<>(includeUnmapped ? indices : Set.of());
            mapped.values().stream().flatMap(List::stream).forEach(occurrence -> lacking.remove(occurrence.index()));
            if (!lacking.isEmpty()) {
                types.put(
                        UNMAPPED,
                        lacking.stream().map(FieldCapabilities::absent).toList());
            }
            JsonObject.Builder byType = JsonObject.builder();
            types.forEach((type, occurrences) -> byType.put(type, describe(type, occurrences, types.size() > 1)));
            byField.put(name, byType.build());
        });
        return JsonObject.builder()
                .put("indices", indices)
                .put("fields", byField.build())
                .build();
    }

    private static JsonObject describe(String type, List<Occurrence> occurrences, boolean listIndices) {
        List<String> unsearchable = indicesWhere(occurrences, occurrence -> !occurrence.searchable());
        List<String> unaggregatable = indicesWhere(occurrences, occurrence -> !occurrence.aggregatable());
        Map<String, Set<String>> meta = new TreeMap<>();
        for (Occurrence occurrence : occurrences) {
            occurrence
                    .meta()
                    .forEach((key, value) ->
                            meta.computeIfAbsent(key, _ -> new TreeSet<>()).add(value.asString(key)));
        }
        return JsonObject.builder()
                .put("type", type)
                .put("searchable", unsearchable.isEmpty())
                .put("aggregatable", unaggregatable.isEmpty())
                .putIfPresent("indices", listIndices ? indicesWhere(occurrences, _ -> true) : null)
                .putIfPresent("non_searchable_indices", ifOnlySome(unsearchable, occurrences))
                .putIfPresent("non_aggregatable_indices", ifOnlySome(unaggregatable, occurrences))
                .putIfPresent("meta", meta.isEmpty() ? null : meta)
                .build();
    }

    private static List<String> indicesWhere(List<Occurrence> occurrences, Predicate<Occurrence> test) {
        return occurrences.stream().filter(test).map(Occurrence::index).sorted().toList();
    }

    private static @Nullable List<String> ifOnlySome(List<String> chosen, List<Occurrence> all) {
        return chosen.isEmpty() || chosen.size() == all.size() ? null : chosen;
    }
}
