package dev.larch.node.jobs.progress;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.definition.ShardId;
import java.util.List;

/**
 * A shard that a job reads.
 *
 * @param filters those of the aliases through which the job named it; a document must match one, if there are any
 * @param mark the highest {@code _seq_no} that matched when the job began
 */
public record SourceShard(ShardId id, List<JsonObject> filters, long mark) {
    public SourceShard withMark(long highest) {
        return new SourceShard(id, filters, highest);
    }

    static SourceShard fromJson(Json json) {
        JsonFields fields = json.asObject("shard").fields("shard");
        return new SourceShard(
                new ShardId(fields.requiredString("index"), fields.requiredString("uuid"), fields.integer("shard", 0)),
                fields.list("filters").stream()
                        .map(filter -> filter.asObject("filter"))
                        .toList(),
                fields.longValue("mark", -1));
    }

    JsonObject toJson() {
        return JsonObject.builder()
                .put("index", id.indexName())
                .put("uuid", id.indexUuid())
                .put("shard", id.number())
                .put("filters", filters)
                .put("mark", mark)
                .build();
    }
}
