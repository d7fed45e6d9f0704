package dev.larch.cluster.shards;

import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.error.WriteFailure;
import dev.larch.common.unit.Durations;
import dev.larch.index.shard.definition.ShardId;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The ways in which a shard can be out of reach. */
final class ShardErrors {
    private ShardErrors() {}

    static LarchException noMaster() {
        return ErrorCode.CLUSTER_BLOCK
                .error("blocked by: [SERVICE_UNAVAILABLE/2/no master]; "
                        + "this node does not reach a majority of the master-eligible nodes")
                .withStatus(503);
    }

    static LarchException outcomeUnknown() {
        return ErrorCode.UNAVAILABLE_SHARDS
                .error("the primary was lost before it answered; the write may or may not have taken effect")
                .withWriteFailure(new WriteFailure.OutcomeUnknown());
    }

    static LarchException notHere(ShardId shard, String nodeId) {
        return shard.describe(ErrorCode.SHARD_NOT_FOUND.error("no started copy of " + shard + " on [" + nodeId + "]"));
    }

    static LarchException noCopy(ShardId shard, @Nullable ShardRouting routing) {
        return shard.describe(
                ErrorCode.NO_SHARD_AVAILABLE_ACTION.error("no copy of " + shard + " is available" + why(routing)));
    }

    static LarchException noPrimary(ShardId shard, ShardRouting routing, Duration timeout) {
        String problem = routing.primary().isActive()
                ? " has no primary that reaches a majority of its copies"
                : " primary shard is not active";
        return ErrorCode.UNAVAILABLE_SHARDS.error(
                shard + problem + " Timeout: [" + Durations.format(timeout) + "]" + why(routing));
    }

    private static String why(@Nullable ShardRouting routing) {
        Unassigned unassigned = routing == null ? null : routing.primary().unassigned();
        return unassigned == null || unassigned.details() == null ? "" : ": " + unassigned.details();
    }

    /** Whether the failure concerns the copy or the way to it, so that another copy may do better. */
    static boolean isUnavailable(LarchException failure) {
        return switch (failure.code()) {
            case NODE_NOT_CONNECTED, NODE_CLOSED, SHARD_NOT_FOUND, ILLEGAL_INDEX_SHARD_STATE, UNAVAILABLE_SHARDS ->
                true;
            default -> false;
        };
    }
}
