package dev.larch.node.indices;

import dev.larch.common.json.JsonObject;

/** Whether, in time, every node applied a change and enough copies of each shard that it concerns started. */
public record Acknowledgement(boolean acknowledged, boolean shardsAcknowledged) {
    public JsonObject toJson() {
        return JsonObject.of("acknowledged", acknowledged).with("shards_acknowledged", shardsAcknowledged);
    }
}
