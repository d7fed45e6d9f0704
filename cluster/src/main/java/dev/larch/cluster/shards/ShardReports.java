package dev.larch.cluster.shards;

import dev.larch.cluster.placement.ShardEvents;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.index.shard.definition.ShardId;
import java.time.Clock;
import java.time.Duration;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a node tells the master about its copies, as changes of the cluster state. */
public final class ShardReports {
    private static final Logger LOG = LoggerFactory.getLogger(ShardReports.class);

    private ShardReports() {}

    static void register(ClusterService service, Clock clock) {
        service.register(
                ShardStarted.class,
                (report, state) ->
                        change(state, report.shard(), shard -> ShardEvents.started(shard, report.allocationId())));
        service.register(
                ShardFailed.class,
                (report, state) -> change(
                        state,
                        report.shard(),
                        shard -> ShardEvents.failed(shard, report.allocationId(), report.details(), clock.millis())));
    }

    /** Changes the routing of a shard, unless its index is gone. */
    public static ClusterState change(ClusterState state, ShardId id, UnaryOperator<ShardRouting> change) {
        ShardRouting shard = state.shard(id.indexName(), id.indexUuid(), id.number());
        ShardRouting changed = shard == null ? null : change.apply(shard);
        return changed == null || changed.equals(shard) ? state : state.withShard(id.indexName(), changed);
    }

    /** Returns whether the report is now in this node's state; if not, the caller tries again later. */
    public static boolean send(ClusterService service, Record report) {
        try {
            service.submitAcknowledged(report, Duration.ofSeconds(5), Duration.ZERO);
            return true;
        } catch (LarchException failure) {
            // A missing master is told of elsewhere, and says nothing about the report.
            if (failure.status() != ErrorCode.MASTER_NOT_DISCOVERED.status() && !failure.is(ErrorCode.TASK_CANCELLED)) {
                LOG.warn("The master did not take {}", report, failure);
            }
            return false;
        }
    }

    record ShardStarted(ShardId shard, String allocationId) {}

    record ShardFailed(ShardId shard, String allocationId, String details) {}
}
