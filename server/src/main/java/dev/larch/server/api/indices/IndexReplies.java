package dev.larch.server.api.indices;

import dev.larch.common.json.JsonObject;
import dev.larch.node.indices.Acknowledgement;

/** What the replies to changes of indices have in common. */
final class IndexReplies {
    private IndexReplies() {}

    /** Begins a reply. */
    static JsonObject.Builder acknowledging(Acknowledgement result) {
        return JsonObject.builder()
                .put("acknowledged", result.acknowledged())
                .put("shards_acknowledged", result.shardsAcknowledged());
    }
}
