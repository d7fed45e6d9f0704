package dev.larch.node.monitoring.indices;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.CopyState;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.index.shard.definition.ShardId;
import org.jspecify.annotations.Nullable;

/** Where the cluster state has a copy that answered. One that it has dropped meanwhile is unassigned. */
public record CopyPlace(
        CopyState state,
        boolean primary,
        String nodeId,
        @Nullable String relocatingNode) {
    public static CopyPlace of(ClusterState state, ShardId id, String nodeId) {
        ShardRouting shard = state.shard(id.indexName(), id.indexUuid(), id.number());
        CopyRouting copy = shard == null ? null : shard.copyOn(nodeId);
        return copy == null
                ? new CopyPlace(CopyState.UNASSIGNED, false, nodeId, null)
                : new CopyPlace(copy.state(), copy.primary(), nodeId, copy.relocatingNode());
    }
}
