package dev.larch.node.lifecycle;

import dev.larch.cluster.shards.CopyAnswer;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.json.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The {@code _shards} part of a reply. An unassigned copy counts in the total, but has not failed. */
public record ShardTally(int total, int successful, List<JsonObject> failures) {
    public static ShardTally of(List<IndexMetadata> indices, List<? extends CopyAnswer<?>> answers) {
        int total = indices.stream()
                .mapToInt(index -> index.numberOfShards() * (index.numberOfReplicas() + 1))
                .sum();
        List<JsonObject> failures = new ArrayList<>();
        int successful = 0;
        for (CopyAnswer<?> answer : answers) {
            LarchException failure = answer.failure();
            if (failure == null) {
                successful++;
            } else if (!ShardCalls.isCopyUnavailable(failure)) {
                failures.add(JsonObject.builder()
                        .put("shard", answer.shard().number())
                        .put("index", answer.shard().indexName())
                        .put("status", failure.status() < 500 ? "BAD_REQUEST" : "INTERNAL_SERVER_ERROR")
                        .put("reason", ErrorJson.describe(failure))
                        .build());
            }
        }
        return new ShardTally(total, successful, failures);
    }

    public ShardTally plus(ShardTally other) {
        return new ShardTally(
                total + other.total,
                successful + other.successful,
                Stream.concat(failures.stream(), other.failures.stream()).toList());
    }

    public JsonObject counts() {
        return JsonObject.builder()
                .put("total", total)
                .put("successful", successful)
                .put("failed", failures.size())
                .putIfPresent("failures", failures.isEmpty() ? null : failures)
                .build();
    }

    public JsonObject toJson() {
        return JsonObject.of("_shards", counts());
    }
}
