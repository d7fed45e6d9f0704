package dev.larch.index.migration;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.index.mapping.field.DocumentKey;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Applies a plan to the stored form of a mapping. */
record MappingRewrite(MigrationPlan plan) {
    private static final String PROPERTIES = "properties";
    private static final String MULTI_FIELDS = "fields";

    JsonObject apply(JsonObject mappings) {
        JsonObject result = mappings.isEmpty() ? JsonObject.of(DocumentKey.DEFAULT_TYPE, JsonObject.EMPTY) : mappings;
        for (String path : plan.remove()) {
            result = inTypesWith(result, path, type -> replace(type, path, null));
        }
        for (Map.Entry<String, String> paths : plan.rename().entrySet()) {
            result = inTypesWith(result, paths.getKey(), type -> rename(type, paths.getKey(), paths.getValue()));
        }
        result = eachType(result, this::repoint);
        return define(result, "", plan.properties());
    }

    private static JsonObject inTypesWith(JsonObject mappings, String path, UnaryOperator<JsonObject> change) {
        if (!anyTypeHas(mappings, path)) {
            throw LarchException.illegalArgument("the mapping has no field [" + path + "]");
        }
        return eachType(mappings, type -> find(type, path) == null ? type : change.apply(type));
    }

    private static boolean anyTypeHas(JsonObject mappings, String path) {
        return mappings.keys().stream().anyMatch(type -> find(mappings.object(type), path) != null);
    }

    private static JsonObject eachType(JsonObject mappings, UnaryOperator<JsonObject> change) {
        JsonObject.Builder changed = JsonObject.builder();
        mappings.forEach((name, type) -> changed.put(name, change.apply(type.asObject(name))));
        return changed.build();
    }

    private static JsonObject rename(JsonObject type, String from, String to) {
        if (find(type, to) != null) {
            throw LarchException.illegalArgument(
                    "cannot rename [" + from + "] to [" + to + "], which is mapped already");
        }
        if (isMultiField(type, from) != isMultiField(type, to) || SourceRewrite.isBelow(to, from)) {
            throw LarchException.illegalArgument("cannot rename [" + from + "] to [" + to
                    + "]: a field cannot move into another field or out of one");
        }
        return replace(replace(type, from, null), to, find(type, from));
    }

    /** A definition goes to the types that have the field, and a new field to all of them. */
    private static JsonObject define(JsonObject mappings, String prefix, JsonObject properties) {
        JsonObject result = mappings;
        for (String name : properties.keys()) {
            String path = prefix + name;
            JsonObject given = properties.object(name);
            boolean known = anyTypeHas(result, path);
            result = eachType(result, type -> {
                JsonObject old = find(type, path);
                return known && old == null ? type : replace(type, path, overlay(old, given));
            });
            result = define(result, path + ".", given.object(PROPERTIES));
        }
        return result;
    }

    /** A definition with a type replaces the old parameters, and one without adds to them. Inner fields stay. */
    private static JsonObject overlay(@Nullable JsonObject old, JsonObject given) {
        JsonObject own = given.without(PROPERTIES);
        if (old == null) {
            return own;
        }
        boolean becomesObject = given.has(PROPERTIES) || isObjectType(given.get("type"));
        boolean keepsKind = isObject(old) == becomesObject || (!given.has("type") && !given.has(PROPERTIES));
        if (!keepsKind) {
            return own;
        }
        JsonObject.Builder merged = given.has("type") ? JsonObject.builder() : old.toBuilder();
        merged.putAll(own).putIfPresent(PROPERTIES, old.get(PROPERTIES));
        if (old.has(MULTI_FIELDS)) {
            merged.put(
                    MULTI_FIELDS,
                    old.object(MULTI_FIELDS).toBuilder()
                            .putAll(given.object(MULTI_FIELDS))
                            .build());
        }
        return merged.build();
    }

    /** Aliases and {@code copy_to} follow a renamed field, and nothing is copied to a removed one. */
    private JsonObject repoint(JsonObject definition) {
        JsonObject.Builder result = definition.toBuilder();
        if (definition.has(PROPERTIES)) {
            result.put(PROPERTIES, eachType(definition.object(PROPERTIES), this::repoint));
        }
        if (definition.get("path") instanceof JsonString path
                && Json.of("alias").equals(definition.get("type"))) {
            result.put("path", newPath(path.value()));
        }
        Json copyTo = definition.get("copy_to");
        if (copyTo != null) {
            List<String> targets = copyTo.asStrings("copy_to").stream()
                    .filter(target -> plan.remove().stream()
                            .noneMatch(gone -> target.equals(gone) || SourceRewrite.isBelow(target, gone)))
                    .map(this::newPath)
                    .toList();
            result.remove("copy_to").putIfPresent("copy_to", targets.isEmpty() ? null : targets);
        }
        return result.build();
    }

    private String newPath(String path) {
        String result = path;
        for (Map.Entry<String, String> paths : plan.rename().entrySet()) {
            if (result.equals(paths.getKey()) || SourceRewrite.isBelow(result, paths.getKey())) {
                result = paths.getValue() + result.substring(paths.getKey().length());
            }
        }
        return result;
    }

    private static boolean isMultiField(JsonObject type, String path) {
        int dot = path.lastIndexOf('.');
        JsonObject parent = dot < 0 ? null : find(type, path.substring(0, dot));
        return parent != null && !isObject(parent);
    }

    private static @Nullable JsonObject find(JsonObject holder, String path) {
        int dot = path.indexOf('.');
        Json child = holder.object(childrenKey(holder)).get(dot < 0 ? path : path.substring(0, dot));
        if (!(child instanceof JsonObject definition)) {
            return null;
        }
        return dot < 0 ? definition : find(definition, path.substring(dot + 1));
    }

    /** Sets a definition, making the objects on the way, or removes it if it is null. */
    private static JsonObject replace(JsonObject holder, String path, @Nullable JsonObject definition) {
        int dot = path.indexOf('.');
        String name = dot < 0 ? path : path.substring(0, dot);
        String key = childrenKey(holder);
        JsonObject children = holder.object(key);
        JsonObject child = dot < 0 ? definition : replace(children.object(name), path.substring(dot + 1), definition);
        return holder.with(key, child == null ? children.without(name) : children.with(name, child));
    }

    private static String childrenKey(JsonObject definition) {
        return isObject(definition) ? PROPERTIES : MULTI_FIELDS;
    }

    private static boolean isObject(JsonObject definition) {
        return !definition.has("type") || isObjectType(definition.get("type"));
    }

    private static boolean isObjectType(@Nullable Json type) {
        return type instanceof JsonString name
                && (name.value().equals("object") || name.value().equals("nested"));
    }
}
