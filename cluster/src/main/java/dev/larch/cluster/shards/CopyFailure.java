package dev.larch.cluster.shards;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.definition.ShardId;
import java.util.ArrayList;
import java.util.List;

/** Why one copy of a shard did not do what it was asked. */
public record CopyFailure(ShardId shard, String nodeId, boolean primary, LarchException reason) {
    /** Those among the answers. */
    public static List<CopyFailure> among(List<? extends CopyAnswer<?>> answers) {
        List<CopyFailure> failures = new ArrayList<>();
        for (CopyAnswer<?> answer : answers) {
            LarchException failure = answer.failure();
            if (failure != null) {
                failures.add(new CopyFailure(answer.shard(), answer.nodeId(), answer.primary(), failure));
            }
        }
        return failures;
    }

    /** As the {@code _shards} of a request to whole indices lists it. */
    public JsonObject toJson() {
        return JsonObject.builder()
                .put("shard", shard.number())
                .put("index", shard.indexName())
                .put("node", nodeId)
                .put("status", statusName())
                .put("reason", ErrorJson.describe(reason))
                .build();
    }

    /** As the {@code _shards} of a write lists it. */
    public JsonObject toWriteJson() {
        return JsonObject.builder()
                .put("_index", shard.indexName())
                .put("_shard", shard.number())
                .put("_node", nodeId)
                .put("reason", ErrorJson.describe(reason))
                .put("status", statusName())
                .put("primary", primary)
                .build();
    }

    private String statusName() {
        return switch (reason.status()) {
            case 429 -> "TOO_MANY_REQUESTS";
            case 503 -> "SERVICE_UNAVAILABLE";
            default -> reason.status() < 500 ? "BAD_REQUEST" : "INTERNAL_SERVER_ERROR";
        };
    }
}
