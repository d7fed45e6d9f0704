package dev.larch.node.upkeep;

import dev.larch.cluster.shards.CopyAnswer;
import dev.larch.cluster.shards.CopyFailure;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.definition.ShardId;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The {@code _shards} part of a reply. An unassigned copy counts in the total, but has not failed.
 *
 * @param missedShard whether there is a shard whose copies were asked, and all failed
 */
public record ShardTally(int total, int successful, List<CopyFailure> failures, boolean missedShard) {
    public static final ShardTally NONE = new ShardTally(0, 0, List.of(), false);

    public static ShardTally of(List<IndexMetadata> indices, List<? extends CopyAnswer<?>> answers) {
        int total = indices.stream()
                .mapToInt(index -> index.numberOfShards() * (index.numberOfReplicas() + 1))
                .sum();
        List<CopyFailure> failures = CopyFailure.among(answers);
        Set<ShardId> reached = answers.stream()
                .filter(answer -> answer.failure() == null)
                .map(CopyAnswer::shard)
                .collect(Collectors.toSet());
        boolean missedShard = failures.stream().anyMatch(failure -> !reached.contains(failure.shard()));
        return new ShardTally(total, answers.size() - failures.size(), failures, missedShard);
    }

    /** A copy that is out of reach is about to leave the routing, so it is no error while another has done the work. */
    public int status() {
        if (failures.stream().anyMatch(failure -> !ShardCalls.isCopyUnavailable(failure.reason()))) {
            return 500;
        }
        return missedShard ? 503 : 200;
    }

    public boolean isSuccess() {
        return status() == 200;
    }

    public ShardTally plus(ShardTally other) {
        return new ShardTally(
                total + other.total,
                successful + other.successful,
                Stream.concat(failures.stream(), other.failures.stream()).toList(),
                missedShard || other.missedShard);
    }

    public JsonObject counts() {
        return JsonObject.builder()
                .put("total", total)
                .put("successful", successful)
                .put("failed", failures.size())
                .putIfPresent(
                        "failures",
                        failures.isEmpty()
                                ? null
                                : failures.stream().map(CopyFailure::toJson).toList())
                .build();
    }

    public JsonObject toJson() {
        return JsonObject.of("_shards", counts());
    }
}
