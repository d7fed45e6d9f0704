package dev.larch.cluster.state;

import java.util.Collection;
import java.util.List;

/** The health of some shards: of one, of an index's or of the whole cluster's. A moving copy counts as active. */
public record ClusterHealth(
        HealthStatus status,
        int activePrimaries,
        int active,
        int relocating,
        int initializing,
        int unassigned,
        int unassignedPrimaries,
        int delayed) {
    private static final ClusterHealth NONE = new ClusterHealth(HealthStatus.GREEN, 0, 0, 0, 0, 0, 0, 0);

    public static ClusterHealth of(ClusterState state) {
        return of(state, state.indices().keySet());
    }

    public static ClusterHealth of(ClusterState state, Collection<String> indexNames) {
        ClusterHealth sum = NONE;
        for (String name : indexNames) {
            for (ShardRouting shard : state.routingOf(name).shards()) {
                sum = sum.plus(of(state, shard));
            }
        }
        return sum;
    }

    public static ClusterHealth ofIndex(ClusterState state, String name) {
        return of(state, List.of(name));
    }

    public static ClusterHealth of(ClusterState state, ShardRouting shard) {
        int[] byState = new int[CopyState.values().length];
        int delayed = 0;
        for (CopyRouting copy : shard.copies()) {
            if (!copy.isRelocationTarget()) {
                byState[copy.state().ordinal()]++;
                delayed += copy.unassigned() != null && copy.unassigned().delayed() ? 1 : 0;
            }
        }
        int relocating = byState[CopyState.RELOCATING.ordinal()];
        int initializing = byState[CopyState.INITIALIZING.ordinal()];
        int unassigned = byState[CopyState.UNASSIGNED.ordinal()];
        return new ClusterHealth(
                statusOf(state, shard, initializing + unassigned == 0),
                shard.primary().isActive() ? 1 : 0,
                byState[CopyState.STARTED.ordinal()] + relocating,
                relocating,
                initializing,
                unassigned,
                shard.primary().isAssigned() ? 0 : 1,
                delayed);
    }

    private static HealthStatus statusOf(ClusterState state, ShardRouting shard, boolean complete) {
        CopyRouting primary = shard.primary();
        if (!primary.isActive()) {
            // Creating an index is no reason for alarm, as long as its primaries are on their way.
            Unassigned why = primary.unassigned();
            boolean coming = shard.source().isNew() && why != null && why.failures() == 0 && !why.refused();
            return coming ? HealthStatus.YELLOW : HealthStatus.RED;
        }
        if (!shard.hasMajority(state.nodes().keySet())) {
            return HealthStatus.RED;
        }
        return complete ? HealthStatus.GREEN : HealthStatus.YELLOW;
    }

    public double activePercent() {
        int all = active + initializing + unassigned;
        return all == 0 ? 100 : 100.0 * active / all;
    }

    private ClusterHealth plus(ClusterHealth other) {
        return new ClusterHealth(
                status.compareTo(other.status) > 0 ? status : other.status,
                activePrimaries + other.activePrimaries,
                active + other.active,
                relocating + other.relocating,
                initializing + other.initializing,
                unassigned + other.unassigned,
                unassignedPrimaries + other.unassignedPrimaries,
                delayed + other.delayed);
    }
}
