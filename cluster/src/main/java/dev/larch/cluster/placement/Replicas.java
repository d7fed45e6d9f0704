package dev.larch.cluster.placement;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.settings.Settings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Keeps the number of copies of each shard as its index asks, and the number of its voters odd. */
final class Replicas {
    private Replicas() {}

    /** Sets the number of replicas of each index that has {@code auto_expand_replicas}. */
    static ClusterState autoExpand(ClusterState state, PlacementInputs inputs) {
        ClusterState changed = state;
        for (IndexMetadata index : state.indices().values()) {
            PlacementSettings.ReplicaRange range =
                    PlacementSettings.AUTO_EXPAND.get(index.settings()).orElse(null);
            if (range != null) {
                Settings settings = inputs.nodeSettings().updatedWith(state.settings());
                long eligible = state.dataNodes().stream()
                        .filter(node -> FilterRule.objection(index, node, settings) == null)
                        .count();
                int replicas = Math.clamp(eligible - 1, range.minimum(), range.maximum());
                changed = changed.withIndex(
                        index.withSettings(index.settings().with(IndexMetadata.NUMBER_OF_REPLICAS.key(), replicas)));
            }
        }
        return changed;
    }

    /** Adds unassigned replicas, or drops the replicas that have least to lose. */
    static ShardRouting adjust(IndexMetadata index, ShardRouting shard, Layout layout) {
        int wanted = index.numberOfReplicas() + 1;
        int present = (int) shard.copies().stream()
                .filter(copy -> !copy.isRelocationTarget())
                .count();
        if (present < wanted) {
            Unassigned ofPrimary = shard.primary().unassigned();
            Unassigned.Reason reason =
                    shard.source().isNew() && ofPrimary != null ? ofPrimary.reason() : Unassigned.Reason.REPLICA_ADDED;
            List<CopyRouting> copies = new ArrayList<>(shard.copies());
            copies.addAll(Collections.nCopies(
                    wanted - present, CopyRouting.unassigned(false, Unassigned.because(reason, layout.nowMillis()))));
            return shard.withCopies(copies);
        }
        ShardRouting changed = shard;
        for (; present > wanted; present--) {
            CopyRouting surplus = changed.listedCopies().stream()
                    .filter(copy -> !copy.primary())
                    .min(Comparator.comparing(CopyRouting::state)
                            .thenComparing(copy -> copy.unassigned() != null
                                    && copy.unassigned().lastNode() != null)
                            .thenComparingInt(copy -> copy.isAssigned() ? -layout.load(copy.assignedNode()).copies : 0))
                    .orElseThrow();
            CopyRouting target = surplus.relocatingNode() == null ? null : changed.copyOn(surplus.relocatingNode());
            changed = (target == null ? changed : changed.replace(target, null)).replace(surplus, null);
        }
        return changed.inSync().size() > 1
                        && changed.hasMajority(layout.state().nodes().keySet())
                ? ShardEvents.forgetReplaced(changed)
                : changed;
    }

    /**
     * Gives a shard with an even number of copies a witness on the node that has fewest. A witness whose node is away
     * stays until another node can take over, and nothing changes while the shard has no majority to agree to it.
     * A drained node holds none, even if no other node can.
     */
    static ShardRouting chooseWitness(ShardRouting shard, Layout layout) {
        String witness = shard.witness();
        if (witness != null && shard.copyOn(witness) != null) {
            return chooseWitness(shard.withWitness(null), layout);
        }
        if (layout.state().nodes().size() < 2 && witness == null) {
            return shard;
        }
        if (!shard.hasMajority(layout.state().nodes().keySet())) {
            return shard;
        }
        long members = shard.listedCopies().stream()
                .filter(copy -> copy.isAssigned() || waitsForItsFiles(shard, copy))
                .count();
        if (members % 2 == 1 || members == 0) {
            return witness == null ? shard : shard.withWitness(null);
        }
        ClusterNode holder = layout.node(witness);
        if (holder != null) {
            return layout.isDrained(holder) ? chooseWitness(shard.withWitness(null), layout) : shard;
        }
        return layout.state().nodes().values().stream()
                .filter(node -> (node.holdsData() || node.isMasterEligible()) && !layout.isDrained(node))
                .filter(node ->
                        shard.copyOn(node.id()) == null && !shard.inSync().contains(node.id()))
                .min(Comparator.comparingInt(node -> layout.load(node.id()).witnesses))
                .map(node -> shard.withWitness(node.id()))
                .orElse(shard);
    }

    private static boolean waitsForItsFiles(ShardRouting shard, CopyRouting copy) {
        String lastNode = copy.unassigned() == null ? null : copy.unassigned().lastNode();
        return lastNode != null && shard.inSync().contains(lastNode);
    }
}
