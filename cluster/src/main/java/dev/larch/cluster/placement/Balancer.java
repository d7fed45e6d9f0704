package dev.larch.cluster.placement;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.CopyState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;
import java.util.List;
import java.util.function.BiConsumer;

/** Moves started copies: off nodes where they may not stay, and from fuller nodes to emptier ones. */
final class Balancer {
    private static final double ROUNDING = 1e-6;

    private Balancer() {}

    static void moveMisplaced(Layout layout) {
        for (IndexMetadata index : layout.state().indices().values()) {
            forEachStarted(index, layout, (subject, node) -> {
                if (Verdict.worst(Rules.onRemaining(subject, node, layout)) == Verdict.Answer.NO) {
                    moveToFirst(layout.byWeight(index), subject, layout);
                }
            });
        }
    }

    static void rebalance(Layout layout) {
        for (IndexMetadata index : layout.state().indices().values()) {
            if (Verdict.worst(List.of(Rules.clusterIsReady(layout), Rules.roomForMove(layout))) != Verdict.Answer.YES) {
                return;
            }
            forEachStarted(index, layout, (subject, node) -> {
                List<ClusterNode> better = betterNodes(index, node, layout);
                if (!better.isEmpty() && Verdict.worst(Rules.onRebalancing(subject, layout)) == Verdict.Answer.YES) {
                    moveToFirst(better, subject, layout);
                }
            });
        }
    }

    /** The nodes to which a move would improve the balance. As each move does, rebalancing comes to an end. */
    static List<ClusterNode> betterNodes(IndexMetadata index, ClusterNode current, Layout layout) {
        double limit =
                layout.weight(current, index) - Math.max(1, layout.setting(PlacementSettings.THRESHOLD)) - ROUNDING;
        return layout.byWeight(index).stream()
                .filter(node -> layout.weight(node, index) < limit)
                .toList();
    }

    private static void moveToFirst(List<ClusterNode> nodes, Subject subject, Layout layout) {
        for (ClusterNode node : nodes) {
            if (Rules.canPlace(subject, node, layout) == Verdict.Answer.YES) {
                layout.move(subject, node);
                return;
            }
        }
    }

    /** Replicas come first, as they are cheaper to move. A shard changes one member at a time. */
    private static void forEachStarted(IndexMetadata index, Layout layout, BiConsumer<Subject, ClusterNode> action) {
        for (int number = 0; number < index.numberOfShards(); number++) {
            for (CopyRouting copy : layout.shard(index, number).listedCopies().reversed()) {
                ShardRouting shard = layout.shard(index, number);
                ClusterNode node = layout.node(copy.node());
                boolean busy = shard.copies().stream().anyMatch(other -> other.state() == CopyState.INITIALIZING);
                if (node != null && copy.state() == CopyState.STARTED && !busy) {
                    action.accept(new Subject(index, shard, copy), node);
                }
            }
        }
    }
}
