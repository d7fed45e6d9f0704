package dev.larch.common.settings;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonNull;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.text.Scalars;
import dev.larch.common.text.Wildcards;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Immutable settings under flat, dotted keys. A value is a string or a list of strings. In an update it may also be
 * null, which means "reset"; see {@link #updatedWith}.
 */
public record Settings(Map<String, Json> values) {
    public static final Settings EMPTY = new Settings(Map.of());

    public Settings {
        values = Collections.unmodifiableSortedMap(new TreeMap<>(values));
    }

    /** Flattens nested objects into dotted keys, and turns scalars into strings. */
    public static Settings from(JsonObject json) {
        Map<String, Json> values = new TreeMap<>();
        flatten("", json, values);
        return new Settings(values);
    }

    public static Settings of(Map<String, ?> values) {
        return from(Json.of(values).asObject("settings"));
    }

    private static void flatten(String prefix, JsonObject json, Map<String, Json> values) {
        json.forEach((name, value) -> {
            String key = prefix + name;
            if (value instanceof JsonObject inner) {
                flatten(key + ".", inner, values);
            } else if (values.put(key, asText(key, value)) != null) {
                throw ErrorCode.SETTINGS.error("duplicate settings key [" + key + "]");
            }
        });
    }

    private static Json asText(String key, Json value) {
        return switch (value) {
            case JsonNull _ -> value;
            case JsonArray _ -> Json.of(value.asStrings(key));
            default -> new JsonString(value.asString(key));
        };
    }

    public Set<String> keys() {
        return values.keySet();
    }

    public boolean isEmpty() {
        return values.isEmpty();
    }

    /** Whether the key has a value other than null. */
    public boolean has(String key) {
        return !values.getOrDefault(key, Json.NULL).isNull();
    }

    /** The value as text; a list is joined with commas. */
    public @Nullable String get(String key) {
        return switch (values.getOrDefault(key, Json.NULL)) {
            case JsonString string -> string.value();
            case JsonArray array -> String.join(",", array.asStrings(key));
            default -> null;
        };
    }

    public String get(String key, String fallback) {
        return Objects.requireNonNullElse(get(key), fallback);
    }

    /** The value as a list; text is split at commas. */
    public List<String> list(String key) {
        return switch (values.getOrDefault(key, Json.NULL)) {
            case JsonString string -> Scalars.splitCommas(string.value());
            case JsonArray array -> array.asStrings(key);
            default -> List.of();
        };
    }

    /** The settings whose keys start with the prefix, without it. */
    public Settings under(String prefix) {
        Map<String, Json> found = new TreeMap<>();
        values.forEach((key, value) -> {
            if (key.startsWith(prefix)) {
                found.put(key.substring(prefix.length()), value);
            }
        });
        return new Settings(found);
    }

    /** For the prefix "a.", splits keys such as {@code a.name.option} by name. */
    public Map<String, Settings> groups(String prefix) {
        Map<String, Settings> groups = new TreeMap<>();
        Settings inner = under(prefix);
        for (String key : inner.keys()) {
            int dot = key.indexOf('.');
            if (dot < 0) {
                throw ErrorCode.SETTINGS.error("setting [" + prefix + key + "] must be an object");
            }
            groups.computeIfAbsent(key.substring(0, dot), name -> inner.under(name + "."));
        }
        return groups;
    }

    public Settings filter(Predicate<String> keep) {
        Map<String, Json> kept = new TreeMap<>(values);
        kept.keySet().removeIf(keep.negate());
        return new Settings(kept);
    }

    /** Adds the prefix to each key that lacks it. */
    public Settings prefixed(String prefix) {
        Map<String, Json> renamed = new TreeMap<>();
        values.forEach((key, value) -> renamed.put(key.startsWith(prefix) ? key : prefix + key, value));
        return new Settings(renamed);
    }

    public Settings with(String key, @Nullable Object value) {
        return updatedWith(from(JsonObject.of(key, value)));
    }

    /** Lays an update over these settings. A null removes its key, which may be a wildcard pattern. */
    public Settings updatedWith(Settings update) {
        Map<String, Json> merged = new TreeMap<>(values);
        update.values.forEach((key, value) -> {
            if (value.isNull()) {
                merged.keySet().removeIf(existing -> Wildcards.matches(key, existing));
            }
        });
        merged.putAll(update.filter(update::has).values);
        return new Settings(merged);
    }

    public JsonObject toFlatJson() {
        return new JsonObject(values);
    }

    public JsonObject toJson(boolean flat) {
        return flat ? toFlatJson() : toNestedJson();
    }

    /** Nests at the dots. Where a key is both a value and a prefix, the longer keys stay dotted. */
    public JsonObject toNestedJson() {
        JsonObject.Builder json = JsonObject.builder();
        Set<String> nested = new HashSet<>();
        values.forEach((key, value) -> {
            int dot = key.indexOf('.');
            String head = dot < 0 ? key : key.substring(0, dot);
            if (values.containsKey(head)) {
                json.put(key, value);
            } else if (nested.add(head)) {
                json.put(head, under(head + ".").toNestedJson());
            }
        });
        return json.build();
    }
}
