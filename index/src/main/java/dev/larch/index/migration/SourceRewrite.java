package dev.larch.index.migration;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Removes and renames fields in a source, where a path may run through arrays and a key may hold dots. */
final class SourceRewrite {
    private SourceRewrite() {}

    /** Adds what it removes to {@code taken}. */
    static JsonObject remove(JsonObject object, String path, List<Json> taken) {
        JsonObject.Builder kept = JsonObject.builder();
        object.forEach((key, value) -> {
            if (key.equals(path)) {
                taken.add(value);
            } else if (isBelow(key, path)) {
                taken.add(JsonObject.of(below(key, path), value));
            } else if (isBelow(path, key)) {
                kept.put(key, eachObject(value, inner -> remove(inner, below(path, key), taken)));
            } else {
                kept.put(key, value);
            }
        });
        return kept.build();
    }

    /** Within an object that holds both paths, a value stays in its own element of an array, and in its place. */
    static JsonObject rename(JsonObject object, String from, String to) {
        JsonObject.Builder renamed = JsonObject.builder();
        List<Json> moved = new ArrayList<>();
        object.forEach((key, value) -> {
            if (isBelow(from, key) && isBelow(to, key)) {
                renamed.put(key, eachObject(value, inner -> rename(inner, below(from, key), below(to, key))));
            } else if (key.equals(from) && to.indexOf('.') < 0 && !object.has(to)) {
                renamed.put(to, value);
            } else if (key.equals(from) || isBelow(key, from) || isBelow(from, key)) {
                renamed.putAll(remove(JsonObject.of(key, value), from, moved));
            } else {
                renamed.put(key, value);
            }
        });
        JsonObject result = renamed.build();
        return moved.isEmpty() ? result : insert(result, to, joined(moved), to);
    }

    private static Json joined(List<Json> values) {
        return values.size() == 1
                ? values.getFirst()
                : new JsonArray(values.stream()
                        .flatMap(value -> value.asList().stream())
                        .toList());
    }

    private static JsonObject insert(JsonObject object, String path, Json value, String wholePath) {
        int dot = path.indexOf('.');
        String key = dot < 0 ? path : path.substring(0, dot);
        Json present = object.get(key);
        if (dot >= 0 && !object.has(path) && (present == null || present instanceof JsonObject)) {
            return object.with(key, insert(object.object(key), path.substring(dot + 1), value, wholePath));
        }
        if (present != null || object.has(path)) {
            throw LarchException.illegalArgument(
                    "cannot move a value to field [" + wholePath + "], since the document has one there");
        }
        return object.with(key, value);
    }

    private static Json eachObject(Json value, UnaryOperator<JsonObject> change) {
        return switch (value) {
            case JsonObject object -> change.apply(object);
            case JsonArray array ->
                new JsonArray(array.elements().stream()
                        .map(element -> eachObject(element, change))
                        .toList());
            default -> value;
        };
    }

    static boolean isBelow(String path, String parent) {
        return path.length() > parent.length() && path.charAt(parent.length()) == '.' && path.startsWith(parent);
    }

    static String below(String path, String parent) {
        return path.substring(parent.length() + 1);
    }
}
