package dev.larch.server.api.monitoring.replies;

import dev.larch.common.json.JsonWritable;
import dev.larch.common.json.JsonWriter;
import dev.larch.common.time.DateFormatter;
import java.util.Collection;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes the members of objects. Sizes and times get their unit in their key, and for a human reader come in words too. */
record StatsWriter(JsonWriter json) {
    /** A reply that is one object. */
    static JsonWritable object(Consumer<StatsWriter> members) {
        return out -> {
            members.accept(new StatsWriter(out.beginObject()));
            out.endObject();
        };
    }

    StatsWriter begin(String name) {
        json.beginObject(name);
        return this;
    }

    StatsWriter end() {
        json.endObject();
        return this;
    }

    /** An object with a member for each entry, which is an object too. */
    <V> StatsWriter byName(String name, Map<String, V> values, Consumer<V> members) {
        begin(name);
        values.forEach((key, value) -> {
            begin(key);
            members.accept(value);
            end();
        });
        return end();
    }

    /** An array with an object for each element. */
    <V> StatsWriter objects(String name, Collection<V> values, Consumer<V> members) {
        json.beginArray(name);
        for (V value : values) {
            json.beginObject();
            members.accept(value);
            json.endObject();
        }
        json.endArray();
        return this;
    }

    StatsWriter count(String name, long count) {
        json.field(name, count);
        return this;
    }

    StatsWriter put(String name, @Nullable Object value) {
        json.field(name, value);
        return this;
    }

    StatsWriter putIfPresent(String name, @Nullable Object value) {
        json.fieldIfPresent(name, value);
        return this;
    }

    StatsWriter bytes(String name, long bytes) {
        json.bytesField(name + "_in_bytes", name, bytes);
        return this;
    }

    StatsWriter millis(String name, long millis) {
        json.millisField(name + "_in_millis", name, millis);
        return this;
    }

    StatsWriter instant(String name, long epochMillis) {
        if (json.human()) {
            json.field(name, DateFormatter.DEFAULT.format(epochMillis));
        }
        return count(name + "_in_millis", epochMillis);
    }
}
