package dev.larch.index.mapping;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Lays one mapping over another as JSON, the way {@code _default_} and index templates are combined. */
public final class MappingOverlay {
    private static final String TEMPLATES = "dynamic_templates";

    private MappingOverlay() {}

    /** Objects merge and other values replace. Dynamic templates go by name, with those of the upper mapping first. */
    public static JsonObject overlay(JsonObject lower, JsonObject upper) {
        JsonObject merged = lower.deepMerge(upper);
        if (lower.get(TEMPLATES) instanceof JsonArray below && upper.get(TEMPLATES) instanceof JsonArray above) {
            List<Json> templates = new ArrayList<>(above.elements());
            Set<Set<String>> names =
                    templates.stream().map(MappingOverlay::nameOf).collect(Collectors.toSet());
            below.elements().stream()
                    .filter(template -> !names.contains(nameOf(template)))
                    .forEach(templates::add);
            return merged.with(TEMPLATES, templates);
        }
        return merged;
    }

    private static Set<String> nameOf(Json template) {
        return template.asObject(TEMPLATES).keys();
    }
}
