package dev.larch.common.json;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A JSON object that keeps the order of its keys. It takes over the map that it is given. */
public record JsonObject(Map<String, Json> members) implements Json {
    public static final JsonObject EMPTY = new JsonObject(Map.of());

    public JsonObject {
        members = members instanceof UnreadMembers ? members : Collections.unmodifiableMap(members);
    }

    public static JsonObject of(String key, @Nullable Object value) {
        return builder().put(key, value).build();
    }

    public static Builder builder() {
        return new Builder();
    }

    public Builder toBuilder() {
        return builder().putAll(this);
    }

    /** Returns Java's null for an absent key, and {@link Json#NULL} for an explicit null. */
    public @Nullable Json get(String key) {
        return members.get(key);
    }

    /** The object under a key, or the empty object if the key is absent or null. */
    public JsonObject object(String key) {
        Json value = members.get(key);
        return value == null || value.isNull() ? EMPTY : value.asObject(key);
    }

    public boolean has(String key) {
        return members.containsKey(key);
    }

    public Set<String> keys() {
        return members.keySet();
    }

    public int size() {
        return members.size();
    }

    public boolean isEmpty() {
        return members.isEmpty();
    }

    public void forEach(BiConsumer<String, Json> action) {
        members.forEach(action);
    }

    public JsonObject with(String key, @Nullable Object value) {
        return toBuilder().put(key, value).build();
    }

    public JsonObject without(String key) {
        return has(key) ? toBuilder().remove(key).build() : this;
    }

    /** Lays another object over this one: objects under the same key merge, and any other value replaces. */
    public JsonObject deepMerge(JsonObject overlay) {
        Builder merged = toBuilder();
        overlay.forEach((key, value) -> {
            if (get(key) instanceof JsonObject below && value instanceof JsonObject above) {
                merged.put(key, below.deepMerge(above));
            } else {
                merged.put(key, value);
            }
        });
        return merged.build();
    }

    /** Starts reading this object strictly; {@code owner} names it in errors. */
    public JsonFields fields(String owner) {
        return new JsonFields(this, owner);
    }

    @Override
    public Map<String, @Nullable Object> toJava() {
        return JavaValues.fromObject(this);
    }

    @Override
    public String toString() {
        return JsonText.text(this);
    }

    /** Collects members; values are converted by {@link Json#of}. Not to be used after {@link #build}. */
    public static final class Builder {
        private final Map<String, Json> members = new LinkedHashMap<>();

        public Builder put(String key, @Nullable Object value) {
            members.put(key, Json.of(value));
            return this;
        }

        public Builder putIfPresent(String key, @Nullable Object value) {
            return value == null ? this : put(key, value);
        }

        public Builder putAll(JsonObject other) {
            members.putAll(other.members());
            return this;
        }

        public Builder remove(String key) {
            members.remove(key);
            return this;
        }

        public JsonObject build() {
            return new JsonObject(members);
        }
    }
}
