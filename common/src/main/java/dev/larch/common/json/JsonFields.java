package dev.larch.common.json;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.text.Scalars;
import dev.larch.common.text.Spelling;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads an object strictly: it remembers which keys were asked for, and {@link #finish} refuses the rest by name. An
 * explicit null counts as absent, except in {@link #raw}.
 */
public final class JsonFields {
    private final JsonObject object;
    private final String owner;
    private final Set<String> asked = new HashSet<>();

    JsonFields(JsonObject object, String owner) {
        this.object = object;
        this.owner = owner;
    }

    public String owner() {
        return owner;
    }

    public boolean has(String key) {
        return object.has(key);
    }

    public @Nullable Json raw(String key) {
        asked.add(key);
        return object.get(key);
    }

    public @Nullable Json get(String key) {
        Json value = raw(key);
        return value == null || value.isNull() ? null : value;
    }

    public Json required(String key) {
        Json value = get(key);
        if (value == null) {
            throw LarchException.parsing("[" + owner + "] requires [" + key + "]");
        }
        return value;
    }

    public String requiredString(String key) {
        return required(key).asString(key);
    }

    public @Nullable String string(String key) {
        Json value = get(key);
        return value == null ? null : value.asString(key);
    }

    public String string(String key, String fallback) {
        return Objects.requireNonNullElse(string(key), fallback);
    }

    public @Nullable Boolean bool(String key) {
        Json value = get(key);
        return value == null ? null : value.asBoolean(key);
    }

    public boolean bool(String key, boolean fallback) {
        return Objects.requireNonNullElse(bool(key), fallback);
    }

    public @Nullable Integer integer(String key) {
        Json value = get(key);
        return value == null ? null : value.asInt(key);
    }

    public int integer(String key, int fallback) {
        return Objects.requireNonNullElse(integer(key), fallback);
    }

    public @Nullable Long longValue(String key) {
        Json value = get(key);
        return value == null ? null : value.asLong(key);
    }

    public long longValue(String key, long fallback) {
        return Objects.requireNonNullElse(longValue(key), fallback);
    }

    public @Nullable Double doubleValue(String key) {
        Json value = get(key);
        return value == null ? null : value.asDouble(key);
    }

    public double doubleValue(String key, double fallback) {
        return Objects.requireNonNullElse(doubleValue(key), fallback);
    }

    public float floatValue(String key, float fallback) {
        Json value = get(key);
        return value == null ? fallback : value.asFloat(key);
    }

    /** Reads an enum constant by its name in any case. */
    public <E extends Enum<E>> E choice(String key, E fallback) {
        String name = string(key);
        return name == null ? fallback : Scalars.parseChoice(fallback.getDeclaringClass(), name, key);
    }

    public @Nullable JsonObject object(String key) {
        Json value = get(key);
        return value == null ? null : value.asObject(key);
    }

    public JsonObject objectOrEmpty(String key) {
        return Objects.requireNonNullElse(object(key), JsonObject.EMPTY);
    }

    /** The elements of an array, a single value as a list of one, or an empty list. */
    public List<Json> list(String key) {
        Json value = get(key);
        return value == null ? List.of() : value.asList();
    }

    public List<String> strings(String key) {
        Json value = get(key);
        return value == null ? List.of() : value.asStrings(key);
    }

    /** The members that nobody has asked for, such as the field name in a query. They count as read afterwards. */
    public JsonObject rest() {
        JsonObject.Builder rest = JsonObject.builder();
        object.forEach((key, value) -> {
            if (asked.add(key)) {
                rest.put(key, value);
            }
        });
        return rest.build();
    }

    /** Refuses any key that was not read, and suggests the nearest one that was. */
    public void finish() {
        finish(key -> ErrorCode.X_CONTENT_PARSE.error(
                "[" + owner + "] unknown field [" + key + "]" + Spelling.didYouMean(key, asked, " ")));
    }

    public void finish(Function<String, LarchException> unknownKey) {
        for (String key : object.keys()) {
            if (!asked.contains(key)) {
                throw unknownKey.apply(key);
            }
        }
    }
}
