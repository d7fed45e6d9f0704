package dev.larch.node.search;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.definition.ShardId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Why a shard gave no answer. The shard is null where only a scroll's id led to it, and the node if none was tried. */
public record ShardFailure(
        @Nullable ShardId shard, @Nullable String nodeId, LarchException reason) {
    /** One entry for each different reason in each index. */
    public static List<JsonObject> describe(List<ShardFailure> failures) {
        Map<List<Object>, JsonObject> distinct = new LinkedHashMap<>();
        for (ShardFailure failure : failures) {
            String index = failure.shard == null ? "" : failure.shard.indexName();
            distinct.putIfAbsent(List.of(index, failure.reason.code(), failure.reason.reason()), failure.toJson());
        }
        return List.copyOf(distinct.values());
    }

    /** The error for a search that these failures ended. It takes the gravest of their statuses. */
    public static LarchException summarize(List<ShardFailure> failures, String phase, boolean partial) {
        List<LarchException> causes =
                failures.stream().map(ShardFailure::reason).toList();
        return ErrorCode.SEARCH_PHASE_EXECUTION
                .error(partial ? "Partial shards failure" : "all shards failed", causes.getFirst())
                .with("phase", phase)
                .with("grouped", true)
                .with("failed_shards", describe(failures))
                .withRootCauses(causes)
                .withStatus(
                        causes.stream().mapToInt(LarchException::status).max().orElseThrow());
    }

    private JsonObject toJson() {
        return JsonObject.builder()
                .put("shard", shard == null ? -1 : shard.number())
                .put("index", shard == null ? null : shard.indexName())
                .putIfPresent("node", nodeId)
                .put("reason", ErrorJson.describe(reason))
                .build();
    }
}
