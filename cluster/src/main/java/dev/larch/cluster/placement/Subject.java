package dev.larch.cluster.placement;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;

/** The copy that a rule is asked about, with its shard and index. */
record Subject(IndexMetadata index, ShardRouting shard, CopyRouting copy) {
    boolean isUnassignedPrimary() {
        return copy.primary() && !copy.isAssigned();
    }

    boolean isNewPrimary() {
        return isUnassignedPrimary() && shard.source().isNew();
    }

    /**
     * Whether the copy would only be opening the files that the node already has. The shard may need it for a
     * majority, so nothing that merely prefers another node or another time may stand in its way.
     */
    boolean returnsTo(ClusterNode node) {
        Unassigned why = copy.unassigned();
        if (copy.isAssigned() || why == null || !shard.inSync().contains(node.id())) {
            return false;
        }
        return copy.primary()
                || (node.id().equals(why.lastNode()) && why.reason() != Unassigned.Reason.REROUTE_CANCELLED);
    }

    String label() {
        return "[" + index.name() + "][" + shard.number() + "]";
    }
}
