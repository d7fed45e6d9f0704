package dev.larch.node.search;

import dev.larch.common.json.JsonWritable;
import dev.larch.common.json.JsonWriter;
import java.util.List;

/** The {@code _shards} of a search's reply. Skipped shards count as successful. */
public record SearchedShards(int total, int skipped, List<ShardFailure> failures) implements JsonWritable {
    @Override
    public void writeTo(JsonWriter out) {
        out.beginObject()
                .field("total", total)
                .field("successful", total - failures.size())
                .field("skipped", skipped)
                .field("failed", failures.size());
        if (!failures.isEmpty()) {
            out.field("failures", ShardFailure.describe(failures));
        }
        out.endObject();
    }
}
