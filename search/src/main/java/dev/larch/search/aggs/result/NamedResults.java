package dev.larch.search.aggs.result;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The results that stand side by side at the top of a reply or in one bucket. Pipelines add to them. */
public final class NamedResults {
    private final List<Entry> entries = new ArrayList<>();

    public void add(String name, @Nullable JsonObject meta, AggregationResult result) {
        entries.add(new Entry(name, meta, result));
    }

    public @Nullable AggregationResult get(String name) {
        for (Entry entry : entries) {
            if (entry.name.equals(name)) {
                return entry.result;
            }
        }
        return null;
    }

    public boolean has(String name) {
        return get(name) != null;
    }

    public void writeMembers(JsonWriter out, boolean typedKeys) {
        for (Entry entry : entries) {
            out.beginObject(typedKeys ? entry.result.typeName() + "#" + entry.name : entry.name);
            out.fieldIfPresent("meta", entry.meta);
            entry.result.writeMembers(out, typedKeys);
            out.endObject();
        }
    }

    private record Entry(String name, @Nullable JsonObject meta, AggregationResult result) {}
}
