package dev.larch.node.monitoring.origins;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.error.LarchException;
import dev.larch.index.shard.definition.ShardId;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Which nodes have files of some shards.
 *
 * @param byShard in the order of the shards, each with its primary's files first
 * @param failures of the nodes that did not answer, by their ids
 */
public record ShardStores(Map<ShardId, List<Store>> byShard, Map<String, LarchException> failures) {
    /** The files on one node. They have an allocation id while a copy uses them. */
    public record Store(ClusterNode node, Use use, @Nullable String allocationId) {
        static Store of(ClusterNode node, ShardRouting shard) {
            CopyRouting copy = shard.copyOn(node.id());
            return copy == null
                    ? new Store(node, Use.UNUSED, null)
                    : new Store(node, copy.primary() ? Use.PRIMARY : Use.REPLICA, copy.allocationId());
        }
    }

    /** What files are used for. */
    public enum Use {
        PRIMARY,
        REPLICA,
        UNUSED
    }
}
