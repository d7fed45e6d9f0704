package dev.larch.search.request;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import org.jspecify.annotations.Nullable;

/** One of {@code max} disjoint parts of a scroll, told apart by the hash of a field. */
public record ScrollSlice(String field, int id, int max) {
    static ScrollSlice parse(JsonObject json) {
        JsonFields fields = json.fields("slice");
        ScrollSlice slice = new ScrollSlice(
                fields.string("field", "_id"),
                fields.required("id").asInt("id"),
                fields.required("max").asInt("max"));
        fields.finish();
        if (slice.id < 0) {
            throw LarchException.illegalArgument("id must be greater than or equal to 0");
        }
        if (slice.max <= 1) {
            throw LarchException.illegalArgument("max must be greater than 1");
        }
        if (slice.max <= slice.id) {
            throw LarchException.illegalArgument("max must be greater than id");
        }
        return slice;
    }

    /**
     * The part of one shard that belongs to this slice, or null for none. Slices take whole shards as far as they can,
     * which costs nothing; a part with a {@code max} of one is the whole shard.
     */
    public @Nullable ScrollSlice onShard(int shard, int shards) {
        if (max < shards) {
            return shard % max == id ? new ScrollSlice(field, 0, 1) : null;
        }
        if (id % shards != shard) {
            return null;
        }
        return new ScrollSlice(field, id / shards, max / shards + (shard < max % shards ? 1 : 0));
    }
}
