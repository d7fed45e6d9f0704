package dev.larch.common.json;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An object that is being rewritten. Every step does nothing if its key is absent. */
public final class JsonEdit {
    private final Map<String, Json> members;

    private JsonEdit(JsonObject object) {
        members = new LinkedHashMap<>(object.members());
    }

    public static JsonEdit of(JsonObject object) {
        return new JsonEdit(object);
    }

    /** Applies a change to an object, or to each object of an array. Anything else is left for the parser to refuse. */
    public static Json objects(Json value, UnaryOperator<JsonObject> change) {
        return switch (value) {
            case JsonObject object -> change.apply(object);
            case JsonArray(List<Json> elements) ->
                Json.of(elements.stream()
                        .map(element -> objects(element, change))
                        .toList());
            default -> value;
        };
    }

    /** Applies a change to the objects under each key. */
    public static JsonObject values(JsonObject object, UnaryOperator<JsonObject> change) {
        JsonEdit edit = of(object);
        object.keys().forEach(key -> edit.object(key, change));
        return edit.done();
    }

    public boolean has(String key) {
        return members.containsKey(key);
    }

    public @Nullable Json get(String key) {
        return members.get(key);
    }

    public @Nullable Json take(String key) {
        return members.remove(key);
    }

    public JsonEdit put(String key, @Nullable Object value) {
        if (value != null) {
            members.put(key, Json.of(value));
        }
        return this;
    }

    public JsonEdit putIfAbsent(String key, @Nullable Object value) {
        return has(key) ? this : put(key, value);
    }

    public JsonEdit drop(String... keys) {
        Arrays.stream(keys).forEach(members::remove);
        return this;
    }

    public JsonEdit rename(String from, String to) {
        return put(to, take(from));
    }

    public JsonEdit change(String key, UnaryOperator<Json> change) {
        members.computeIfPresent(key, (_, value) -> change.apply(value));
        return this;
    }

    /** Changes the object under a key, or each object of the array there. */
    public JsonEdit object(String key, UnaryOperator<JsonObject> change) {
        return change(key, value -> objects(value, change));
    }

    /** Replaces one word with another where it is the key's value. */
    public JsonEdit replace(String key, String word, Object replacement) {
        return change(key, value -> value.equals(Json.of(word)) ? Json.of(replacement) : value);
    }

    public JsonObject done() {
        return new JsonObject(members);
    }
}
