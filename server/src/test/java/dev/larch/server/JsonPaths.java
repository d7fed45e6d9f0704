package dev.larch.server;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonObject;
import java.util.List;
import java.util.function.UnaryOperator;

/** Looks values up by dotted paths, in which a number picks an element and a backslash protects a dot. */
public final class JsonPaths {
    private JsonPaths() {}

    public static Json find(Json root, String path) {
        return find(root, path, UnaryOperator.identity());
    }

    /** Each name passes through {@code rename} first. What is absent is a JSON null. */
    public static Json find(Json root, String path, UnaryOperator<String> rename) {
        Json current = root;
        for (String part : path.split("(?<!\\\\)\\.")) {
            if (!part.isEmpty()) {
                current = step(current, rename.apply(part.replace("\\.", ".")));
            }
        }
        return current;
    }

    private static Json step(Json parent, String name) {
        return switch (parent) {
            case JsonObject object
            when name.equals("_arbitrary_key_") ->
                Json.of(object.keys().stream().findFirst().orElse(null));
            case JsonObject object -> Json.of(object.get(name));
            case JsonArray(List<Json> elements)
            when name.matches("\\d+") && Integer.parseInt(name) < elements.size() ->
                elements.get(Integer.parseInt(name));
            default -> Json.NULL;
        };
    }
}
