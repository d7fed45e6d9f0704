package dev.larch.node.monitoring;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonNumber;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonWritable;
import dev.larch.common.json.JsonWriter;
import dev.larch.common.time.DateFormatter;
import dev.larch.common.unit.ByteSizes;
import dev.larch.common.unit.Durations;
import java.time.Duration;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Statistics as trees of JSON in the shape of their reply. Keys end in their unit, such as {@code _in_bytes}, so one
 * piece of code can add up any of them, or make them readable.
 */
public final class Figures {
    private static final String BYTES = "_in_bytes";
    private static final String MILLIS = "_in_millis";

    private Figures() {}

    /** An object from keys and values in turn, without those whose value is null. */
    public static JsonObject of(@Nullable Object... keysAndValues) {
        JsonObject.Builder object = JsonObject.builder();
        for (int index = 0; index < keysAndValues.length; index += 2) {
            object.putIfPresent(String.valueOf(keysAndValues[index]), keysAndValues[index + 1]);
        }
        return object.build();
    }

    /** Adds the numbers under equal paths; a few that are no amounts take the highest instead. */
    public static JsonObject sum(Stream<JsonObject> trees) {
        return trees.reduce(Figures::plus).orElse(JsonObject.EMPTY);
    }

    private static JsonObject plus(JsonObject left, JsonObject right) {
        JsonObject.Builder sum = left.toBuilder();
        right.forEach((key, value) -> sum.put(key, plus(key, left.get(key), value)));
        return sum.build();
    }

    private static Object plus(String key, @Nullable Json left, Json right) {
        if (left instanceof JsonObject first && right instanceof JsonObject second) {
            return plus(first, second);
        }
        if (left instanceof JsonNumber first && right instanceof JsonNumber second) {
            boolean highest = key.endsWith("_age") || key.endsWith("_timestamp");
            return highest ? Math.max(first.asLong(key), second.asLong(key)) : first.asLong(key) + second.asLong(key);
        }
        return right;
    }

    /** The value at a path of keys joined by dots, or null. */
    public static @Nullable Json at(JsonObject tree, String path) {
        Json value = tree;
        for (String key : path.split("\\.", -1)) {
            value = value instanceof JsonObject object ? object.get(key) : null;
        }
        return value;
    }

    /** The number at a path, or zero. */
    public static long number(JsonObject tree, String path) {
        return at(tree, path) instanceof JsonNumber number ? number.value().longValue() : 0;
    }

    public static int percent(long part, long whole) {
        return whole <= 0 ? 0 : (int) Math.round(100.0 * (double) part / (double) whole);
    }

    /** Prints a tree; for a human reader, each size and time also in words. */
    public static JsonWritable readable(Json tree) {
        return out -> write(out, tree);
    }

    private static void write(JsonWriter out, Json tree) {
        if (out.human() && tree instanceof JsonObject object) {
            out.beginObject();
            object.forEach((key, value) -> {
                if (value instanceof JsonNumber number) {
                    writeInWords(out, key, number.value().longValue());
                }
                write(out.name(key), value);
            });
            out.endObject();
        } else if (out.human() && tree instanceof JsonArray array) {
            out.beginArray();
            array.elements().forEach(element -> write(out, element));
            out.endArray();
        } else {
            out.value(tree);
        }
    }

    private static void writeInWords(JsonWriter out, String key, long amount) {
        if (key.endsWith(BYTES)) {
            out.field(key.substring(0, key.length() - BYTES.length()), ByteSizes.format(amount));
        } else if (key.endsWith(MILLIS)) {
            String name = key.substring(0, key.length() - MILLIS.length());
            boolean isInstant = name.equals("start_time") || name.equals("stop_time");
            out.field(
                    name,
                    isInstant ? DateFormatter.DEFAULT.format(amount) : Durations.format(Duration.ofMillis(amount)));
        }
    }
}
