package dev.larch.node.templates;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** Lays the mappings of templates and of a request over one another, before any of them is parsed. */
final class MappingLayers {
    private static final String PROPERTIES = "properties";
    private static final String DYNAMIC_TEMPLATES = "dynamic_templates";

    private MappingLayers() {}

    /** A typeless mapping fits any type, so where one side is typeless the upper side's name for the type wins. */
    static JsonObject mergeTypes(JsonObject below, JsonObject above, BinaryOperator<JsonObject> mergeMapping) {
        String lower = onlyType(below);
        String upper = onlyType(above);
        JsonObject merged = below;
        if (lower != null
                && upper != null
                && (lower.equals(IndexDefinition.DEFAULT_TYPE) || upper.equals(IndexDefinition.DEFAULT_TYPE))) {
            merged = below.without(lower).with(upper, below.object(lower));
        }
        for (String type : above.keys()) {
            JsonObject mapping = unwrapped(above, type);
            merged = merged.with(
                    type, merged.has(type) ? mergeMapping.apply(unwrapped(merged, type), mapping) : mapping);
        }
        return merged;
    }

    /** A mapping may repeat the name of its type as its only key. */
    private static JsonObject unwrapped(JsonObject mappings, String type) {
        JsonObject mapping = mappings.object(type);
        return mapping.size() == 1 && !type.equals(PROPERTIES) && mapping.get(type) instanceof JsonObject inner
                ? inner
                : mapping;
    }

    private static @Nullable String onlyType(JsonObject mappings) {
        Set<String> types = mappings.without(IndexDefinition.DEFAULT_MAPPING).keys();
        return types.size() == 1 ? types.iterator().next() : null;
    }

    /** For composable templates: objects merge, while a field or a dynamic template replaces its namesake. */
    static JsonObject replaceFields(JsonObject below, JsonObject above) {
        JsonObject merged = mergeObjects(below, above);
        if (below.get("_meta") instanceof JsonObject lower && above.get("_meta") instanceof JsonObject upper) {
            merged = merged.with("_meta", lower.deepMerge(upper));
        }
        if (!below.has(DYNAMIC_TEMPLATES) || !above.has(DYNAMIC_TEMPLATES)) {
            return merged;
        }
        Map<String, JsonObject> templates = dynamicTemplates(below);
        templates.putAll(dynamicTemplates(above));
        return merged.with(DYNAMIC_TEMPLATES, templates.values());
    }

    private static JsonObject mergeObjects(JsonObject below, JsonObject above) {
        JsonObject merged = below.toBuilder().putAll(above).build();
        if (!(below.get(PROPERTIES) instanceof JsonObject lower && above.get(PROPERTIES) instanceof JsonObject upper)) {
            return merged;
        }
        Map<String, Json> properties = new LinkedHashMap<>();
        lower.forEach((name, field) -> addProperty(properties, name, field));
        upper.forEach((name, field) -> addProperty(properties, name, field));
        return merged.with(PROPERTIES, properties);
    }

    private static void addProperty(Map<String, Json> properties, String name, Json field) {
        int dot = name.indexOf('.');
        if (dot > 0 && name.chars().filter(letter -> letter == '.').count() < JsonText.MAX_DEPTH / 2) {
            addProperty(
                    properties,
                    name.substring(0, dot),
                    JsonObject.of(PROPERTIES, JsonObject.of(name.substring(dot + 1), field)));
            return;
        }
        properties.merge(name, field, (lower, upper) -> {
            if (isObject(lower) != isObject(upper)) {
                throw LarchException.illegalArgument(
                        "can't merge a non object mapping [" + name + "] with an object mapping");
            }
            return isObject(lower) ? mergeObjects(lower.asObject(name), upper.asObject(name)) : upper;
        });
    }

    private static boolean isObject(Json field) {
        if (!(field instanceof JsonObject mapping)) {
            return false;
        }
        String type = mapping.fields("field").string("type", "object");
        return type.equals("object") || type.equals("nested");
    }

    private static Map<String, JsonObject> dynamicTemplates(JsonObject mapping) {
        Map<String, JsonObject> byName = new LinkedHashMap<>();
        for (Json entry : mapping.fields("mapping").list(DYNAMIC_TEMPLATES)) {
            JsonObject template = entry.asObject(DYNAMIC_TEMPLATES);
            byName.put(String.join(",", template.keys()), template);
        }
        return byName;
    }
}
