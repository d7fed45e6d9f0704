package dev.larch.common.json;

import dev.larch.common.error.LarchException;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Converts between JSON values and the plain Java values that scripts and pipelines work on. */
final class JavaValues {
    private JavaValues() {}

    static Json toJson(@Nullable Object value) {
        return toJson(value, 0);
    }

    private static Json toJson(@Nullable Object value, int depth) {
        if (depth > JsonText.MAX_DEPTH) {
            throw LarchException.illegalArgument("Iterable object is self-referencing itself or nested too deeply");
        }
        return switch (value) {
            case null -> JsonNull.INSTANCE;
            case Json json -> json;
            case String string -> new JsonString(string);
            case Number number -> new JsonNumber(number);
            case Boolean bool -> new JsonBoolean(bool);
            case Map<?, ?> map -> {
                Map<String, Json> members = LinkedHashMap.newLinkedHashMap(map.size());
                map.forEach((key, member) -> members.put(String.valueOf(key), toJson(member, depth + 1)));
                yield new JsonObject(members);
            }
            case Collection<?> collection -> {
                List<Json> elements = new ArrayList<>(collection.size());
                collection.forEach(element -> elements.add(toJson(element, depth + 1)));
                yield new JsonArray(elements);
            }
            case byte[] bytes -> new JsonString(Base64.getEncoder().encodeToString(bytes));
            case JsonWritable writable -> JsonText.parse(JsonText.bytes(writable));
            default -> value.getClass().isArray() ? arrayToJson(value, depth) : new JsonString(value.toString());
        };
    }

    private static Json arrayToJson(Object array, int depth) {
        List<Json> elements = new ArrayList<>();
        for (int index = 0; index < Array.getLength(array); index++) {
            elements.add(toJson(Array.get(array, index), depth + 1));
        }
        return new JsonArray(elements);
    }

    static @Nullable Object fromJson(Json json) {
        return switch (json) {
            case JsonNull _ -> null;
            case JsonString string -> string.value();
            case JsonNumber number -> number.value();
            case JsonBoolean bool -> bool.value();
            case JsonObject object -> fromObject(object);
            case JsonArray array -> {
                List<@Nullable Object> elements =
                        new ArrayList<>(array.elements().size());
                array.elements().forEach(element -> elements.add(fromJson(element)));
                yield elements;
            }
        };
    }

    static Map<String, @Nullable Object> fromObject(JsonObject object) {
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        object.forEach((key, value) -> members.put(key, fromJson(value)));
        return members;
    }
}
