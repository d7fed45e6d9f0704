package dev.larch.search.hits;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonSizes;
import dev.larch.common.json.JsonString;
import dev.larch.common.json.JsonWriter;
import dev.larch.search.sort.Rank;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A fetched document.
 *
 * @param type null, like the id, if stored fields were not read
 * @param metadata members that are printed before the source, such as {@code _version} and {@code _routing}
 * @param source JSON text, printed as it is
 * @param details members that are printed after the source, such as {@code fields} and {@code highlight}
 */
public record Hit(
        String index,
        @Nullable String type,
        @Nullable String id,
        Rank rank,
        JsonObject metadata,
        byte @Nullable [] source,
        JsonObject details,
        Map<String, Hits> innerHits) {

    private static final long FIXED_BYTES = 200;

    /** About how much heap it takes, without its inner hits. */
    public long ownHeapBytes() {
        long text = (source == null ? 0 : source.length) + (id == null ? 0 : id.length());
        return FIXED_BYTES + text + JsonSizes.of(metadata) + JsonSizes.of(details);
    }

    /** About how much heap the hits take, with their inner hits. */
    public static long heapBytes(List<Hit> hits) {
        long bytes = 0;
        for (Hit hit : hits) {
            bytes += hit.ownHeapBytes();
            for (Hits inner : hit.innerHits.values()) {
                bytes += heapBytes(inner.hits());
            }
        }
        return bytes;
    }

    public @Nullable String routing() {
        return metadata.get("_routing") instanceof JsonString routing ? routing.value() : null;
    }

    /** The value of {@code _version}, {@code _seq_no} or {@code _primary_term}, which the request must ask for. */
    public long number(String key) {
        return Objects.requireNonNull(metadata.get(key), key).asLong(key);
    }

    /** Adds a value to {@code fields}, unless it is null. */
    public Hit withField(String name, @Nullable Object value) {
        if (value == null) {
            return this;
        }
        JsonObject extended = details.with("fields", details.object("fields").with(name, List.of(value)));
        return new Hit(index, type, id, rank, metadata, source, extended, innerHits);
    }

    public Hit withInnerHits(Map<String, Hits> more) {
        Map<String, Hits> all = new LinkedHashMap<>(innerHits);
        all.putAll(more);
        return new Hit(index, type, id, rank, metadata, source, details, all);
    }

    /** Writes this hit's members into the object that is open. */
    public void writeMembers(JsonWriter out, boolean totalAsNumber) {
        out.field("_index", index);
        if (id != null) {
            out.field("_type", type).field("_id", id);
        }
        writeScore(out, "_score", rank.score());
        if (!metadata.isEmpty()) {
            out.members(metadata);
        }
        if (source != null) {
            out.rawField("_source", source);
        }
        if (!details.isEmpty()) {
            out.members(details);
        }
        if (!innerHits.isEmpty()) {
            out.beginObject("inner_hits");
            innerHits.forEach((name, hits) -> {
                hits.writeTo(out.beginObject(name).name("hits"), totalAsNumber);
                out.endObject();
            });
            out.endObject();
        }
    }

    static void writeScore(JsonWriter out, String name, float score) {
        if (Float.isNaN(score)) {
            out.name(name).nullValue();
        } else {
            out.field(name, score);
        }
    }
}
