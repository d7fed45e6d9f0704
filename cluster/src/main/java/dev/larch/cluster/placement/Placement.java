package dev.larch.cluster.placement;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.settings.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decides where shard copies go. It is a pure function of the cluster state, which the leader runs after every change.
 */
public final class Placement {
    private Placement() {}

    /** Returns the same instance if nothing needs to change. */
    public static ClusterState reroute(ClusterState state, PlacementInputs inputs) {
        Layout layout = new Layout(Replicas.autoExpand(state, inputs), inputs);
        layout.update((index, shard) -> Replicas.adjust(
                index, NewShards.restartIfBroken(releaseLostCopies(index, shard, layout), layout), layout));
        assignUnassigned(layout);
        layout.update((index, shard) -> NewShards.openIfFormed(index, shard, layout));
        if (layout.dataNodes().size() > 1) {
            Balancer.moveMisplaced(layout);
            Balancer.rebalance(layout);
        }
        layout.update((_, shard) -> Replicas.chooseWitness(shard, layout));
        return layout.toState();
    }

    /** Whether the cluster's settings exclude the node, as is done to empty it before it is taken away. */
    public static boolean isDrained(ClusterNode node, Settings clusterSettings) {
        return FilterRule.isExcluded(node, clusterSettings);
    }

    /** How long until a wait for a lost node or a new replica ends, and placement must run again; null if none. */
    public static @Nullable Duration nextDelay(ClusterState state, long nowMillis) {
        long soonest = Long.MAX_VALUE;
        for (IndexMetadata index : state.indices().values()) {
            for (ShardRouting shard : state.routingOf(index.name()).shards()) {
                if (NewShards.isForming(shard)) {
                    soonest = Math.min(soonest, NewShards.remainingWait(shard, nowMillis));
                }
                for (CopyRouting copy : shard.copies()) {
                    Unassigned why = copy.unassigned();
                    if (why != null && why.delayed()) {
                        soonest = Math.min(soonest, remainingDelay(index, why, nowMillis));
                    }
                }
            }
        }
        return soonest == Long.MAX_VALUE ? null : Duration.ofMillis(soonest);
    }

    static long remainingDelay(IndexMetadata index, Unassigned why, long nowMillis) {
        long waited = Math.max(0, nowMillis - why.atMillis());
        return Math.max(
                0, PlacementSettings.NODE_LEFT_DELAY.get(index.settings()).toMillis() - waited);
    }

    private static ShardRouting releaseLostCopies(IndexMetadata index, ShardRouting shard, Layout layout) {
        ShardRouting changed = shard;
        for (CopyRouting before : shard.copies()) {
            ClusterNode node = layout.node(before.node());
            CopyRouting copy = before.isAssigned() ? changed.copyOn(before.assignedNode()) : null;
            if (copy != null && (node == null || !node.holdsData())) {
                String details = "node_left [" + copy.node() + "]";
                boolean hadData = shard.inSync().contains(copy.assignedNode());
                changed = ShardEvents.unassign(
                        changed,
                        copy,
                        new Unassigned(
                                Unassigned.Reason.NODE_LEFT, layout.nowMillis(), details, 0, copy.node(), hadData));
            }
        }
        changed = releaseStalePrimary(changed, layout);
        for (CopyRouting copy : changed.copies()) {
            Unassigned why = copy.unassigned();
            if (why != null
                    && why.delayed()
                    && (layout.node(why.lastNode()) != null || remainingDelay(index, why, layout.nowMillis()) == 0)) {
                changed = changed.replace(copy, CopyRouting.unassigned(copy.primary(), why.withDelayed(false)));
            }
        }
        return changed;
    }

    /**
     * The group may have dropped a node before the master heard of it, and made that node the primary. It would wait for
     * files for ever, and keep the place from a node that has them.
     */
    private static ShardRouting releaseStalePrimary(ShardRouting shard, Layout layout) {
        CopyRouting primary = shard.primary();
        Unassigned why = primary.unassigned();
        if (why == null || !primary.isAssigned() || shard.inSync().contains(primary.assignedNode())) {
            return shard;
        }
        boolean anotherHasFiles = shard.activeCopies().isEmpty()
                && shard.inSync().stream().anyMatch(node -> layout.node(node) != null && shard.copyOn(node) == null);
        return anotherHasFiles && !shard.source().isNew() ? ShardEvents.unassign(shard, primary, why) : shard;
    }

    private static void assignUnassigned(Layout layout) {
        if (layout.inactiveCopies() == 0) {
            return;
        }
        List<IndexMetadata> indices = new ArrayList<>(layout.state().indices().values());
        if (layout.dataNodes().size() > 1) {
            indices.sort(Comparator.<IndexMetadata, Integer>comparing(
                            index -> PlacementSettings.PRIORITY.get(index.settings()))
                    .thenComparingLong(IndexMetadata::creationDate)
                    .reversed());
        }
        for (boolean primaries : new boolean[] {true, false}) {
            for (IndexMetadata index : indices) {
                for (int number = 0; number < index.numberOfShards(); number++) {
                    assignCopies(index, number, primaries, layout);
                }
            }
        }
    }

    /** Copies that had a node come first, so that no other takes the node that has their files. */
    private static void assignCopies(IndexMetadata index, int number, boolean primaries, Layout layout) {
        List<CopyRouting> waiting = new ArrayList<>();
        for (CopyRouting copy : layout.shard(index, number).copies()) {
            if (!copy.isAssigned() && copy.primary() == primaries) {
                boolean hadNode = copy.unassigned() != null && copy.unassigned().lastNode() != null;
                waiting.add(hadNode ? 0 : waiting.size(), copy);
            }
        }
        waiting.forEach(copy -> assign(new Subject(index, layout.shard(index, number), copy), layout));
    }

    private static void assign(Subject subject, Layout layout) {
        if (!subject.shard().copies().contains(subject.copy())) {
            return;
        }
        ClusterNode target = target(subject, layout);
        if (target == null || Rules.canPlace(subject, target, layout) != Verdict.Answer.YES) {
            Unassigned why = Objects.requireNonNull(subject.copy().unassigned());
            if (subject.copy().primary() && why.refused() != (target == null)) {
                CopyRouting marked = CopyRouting.unassigned(true, why.withRefused(target == null));
                layout.put(subject.index(), subject.shard().replace(subject.copy(), marked));
            }
            return;
        }
        // Where the node had a replica, that copy becomes the primary, and this one goes on waiting for its own node.
        CopyRouting owner = subject.copy().primary() ? waitingFor(subject.shard(), target) : null;
        if (owner == null || owner.primary()) {
            layout.assign(subject, target);
        } else {
            ShardRouting promoted = ShardEvents.promote(subject.shard(), owner);
            layout.assign(new Subject(subject.index(), promoted, promoted.primary()), target);
        }
    }

    private static @Nullable CopyRouting waitingFor(ShardRouting shard, ClusterNode node) {
        return shard.listedCopies().stream()
                .filter(copy -> !copy.isAssigned()
                        && copy.unassigned() != null
                        && node.id().equals(copy.unassigned().lastNode()))
                .findFirst()
                .orElse(null);
    }

    /** The node that an unassigned copy goes to, now or when throttling allows; null if there is none. */
    static @Nullable ClusterNode target(Subject subject, Layout layout) {
        Unassigned why = Objects.requireNonNull(subject.copy().unassigned());
        ClusterNode last = layout.node(why.lastNode());
        // A copy that has failed on its own files twice is better off on another node, if there is one.
        if (last != null
                && last.holdsData()
                && why.failures() < 2
                && subject.returnsTo(last)
                && Rules.canPlace(subject, last, layout) == Verdict.Answer.YES) {
            return last;
        }
        if (why.delayed() && !subject.copy().primary()) {
            return null;
        }
        ClusterNode failedBefore = null;
        for (ClusterNode node : layout.byWeight(subject.index())) {
            if (Rules.canPlace(subject, node, layout) != Verdict.Answer.NO) {
                if (why.failures() == 0 || !node.equals(last)) {
                    return node;
                }
                failedBefore = node;
            }
        }
        return failedBefore;
    }
}
