package dev.larch.node.monitoring.diagnosis;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.ShardRouting;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A node that votes for a shard, or is about to, without holding a copy of it.
 *
 * @param node null while the node is away
 */
public record Witness(
        String index, int shard, String nodeId, @Nullable ClusterNode node, State state) {

    /** Where a witness is in its life. */
    public enum State {
        /** It was chosen, and does not vote yet. */
        INITIALIZING,
        STARTED,
        /** It is no longer wanted, and votes until the group has let it go. */
        LEAVING,
        /** It counts as a voter, but its node is not in the cluster. */
        AWAY
    }

    /** The witnesses of some indices, in order of index and shard. */
    public static List<Witness> of(ClusterState state, Collection<String> indices) {
        List<Witness> witnesses = new ArrayList<>();
        for (String index : new TreeSet<>(indices)) {
            for (ShardRouting shard : state.routingOf(index).shards()) {
                for (String nodeId : nodesOf(shard)) {
                    ClusterNode node = state.nodes().get(nodeId);
                    State standing = node == null ? State.AWAY : stateOf(shard, nodeId);
                    witnesses.add(new Witness(index, shard.number(), nodeId, node, standing));
                }
            }
        }
        return witnesses;
    }

    private static Set<String> nodesOf(ShardRouting shard) {
        Set<String> nodes = new TreeSet<>(shard.voters());
        // A voter that is in sync has a copy, even while that copy is unassigned.
        nodes.removeIf(voter -> shard.copyOn(voter) != null || shard.inSync().contains(voter));
        if (shard.witness() != null) {
            nodes.add(shard.witness());
        }
        return nodes;
    }

    private static State stateOf(ShardRouting shard, String nodeId) {
        if (!nodeId.equals(shard.witness())) {
            return State.LEAVING;
        }
        return shard.voters().contains(nodeId) ? State.STARTED : State.INITIALIZING;
    }
}
