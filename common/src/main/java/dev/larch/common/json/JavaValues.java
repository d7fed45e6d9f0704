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
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Converts between JSON values and the plain Java values that scripts and pipelines work on. */
final class JavaValues {
    private JavaValues() {}

    static Json toJson(@Nullable Object value) {
        return toJson(value, 0);
    }

    private static void checkDepth(int depth) {
        if (depth > JsonText.MAX_DEPTH) {
            throw LarchException.illegalArgument("Iterable object is self-referencing itself or nested too deeply");
        }
    }

    /** What documents mostly hold is written directly, and the rest as its JSON value. */
    static void write(@Nullable Object value, JsonWriter out, int depth) {
        checkDepth(depth);
        if (value instanceof String text) {
            out.value(text);
        } else if (value instanceof Integer || value instanceof Long) {
            out.value(((Number) value).longValue());
        } else if (value instanceof Map<?, ?> map && hasOnlyTextKeys(map)) {
            out.beginObject();
            for (Map.Entry<?, ?> member : map.entrySet()) {
                write(member.getValue(), out.name(String.valueOf(member.getKey())), depth + 1);
            }
            out.endObject();
        } else if (value instanceof List<?> list) {
            out.beginArray();
            for (Object element : list) {
                write(element, out, depth + 1);
            }
            out.endArray();
        } else {
            out.value(toJson(value, depth));
        }
    }

    /** Other keys could be the same as text, as 1 and "1" are. */
    private static boolean hasOnlyTextKeys(Map<?, ?> map) {
        for (Object key : map.keySet()) {
            if (!(key instanceof String)) {
                return false;
            }
        }
        return true;
    }

    /** Reads the object that starts at the parser's current token. */
    static Map<String, @Nullable Object> readObject(JsonParser parser) {
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        for (String key = parser.nextName(); key != null; key = parser.nextName()) {
            members.put(key, read(parser, parser.nextToken()));
        }
        return members;
    }

    private static @Nullable Object read(JsonParser parser, JsonToken token) {
        if (token == JsonToken.VALUE_STRING) {
            return parser.getString();
        }
        if (token == JsonToken.START_OBJECT) {
            return readObject(parser);
        }
        if (token != JsonToken.START_ARRAY) {
            return fromJson(JsonText.read(parser));
        }
        List<@Nullable Object> elements = new ArrayList<>();
        for (JsonToken next = parser.nextToken(); next != JsonToken.END_ARRAY; next = parser.nextToken()) {
            elements.add(read(parser, next));
        }
        return elements;
    }

    private static Json toJson(@Nullable Object value, int depth) {
        checkDepth(depth);
        return switch (value) {
            case null -> Json.NULL;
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
            case JsonWritable writable -> JsonPrinter.plain().tree(writable);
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
