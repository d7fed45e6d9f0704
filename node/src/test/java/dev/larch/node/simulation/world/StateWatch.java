package dev.larch.node.simulation.world;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.node.Node;
import dev.larch.node.persistent.PersistentTask;
import java.util.HashMap;
import java.util.Map;

/** Sees every state that any node applies. It checks that a version means the same on all, and counts what has changed. */
final class StateWatch {
    private static final int COMPARISONS = 5;

    private final World world;
    private final Map<Long, ClusterState> byVersion = new HashMap<>();
    private final Map<String, Node> byName = new HashMap<>();
    private ClusterState newest = ClusterState.EMPTY;
    private String lastMaster;

    StateWatch(World world) {
        this.world = world;
    }

    ClusterState newest() {
        return newest;
    }

    /** Whether the running node has a state that this watch has yet to see. Every node logs the same of it. */
    boolean isFirstToApply() {
        Node node = byName.get(world.timeline().runningProcess());
        return node == null || node.cluster().service().state().version() > newest.version();
    }

    void follow(String name, Node node) {
        ClusterService service = node.cluster().service();
        byName.put(name, node);
        service.addListener((_, state) -> applied(name, service.masterId(), state));
    }

    /** @param master the one that the node knows just then, or null */
    private void applied(String node, String master, ClusterState state) {
        ClusterState known = byVersion.putIfAbsent(state.version(), state);
        // A single node opens its shards before that change is synced, since a restart would make it again.
        boolean alone = world.machines().size() == 1;
        // Comparing on each node of a large cluster would take longer than all else.
        boolean compares = !alone
                && known != null
                && world.random().nextInt(world.machines().size()) < COMPARISONS;
        if (compares
                && !(known.routing().equals(state.routing()) && known.nodes().equals(state.nodes()))) {
            world.timeline().fail(node + " has another version " + state.version() + " of the cluster state", null);
        }
        if (alone || state.version() > newest.version()) {
            countChanges(newest, state);
            newest = state;
            if (master != null && !master.equals(lastMaster)) {
                world.tally().count(Happening.MASTER_ELECTION, lastMaster == null ? 0 : 1);
                lastMaster = master;
            }
            if (world.random().nextInt(6) == 0) {
                world.commotion().raise();
            }
        }
    }

    private void countChanges(ClusterState before, ClusterState after) {
        for (String index : after.indices().keySet()) {
            if (before.index(index) != null) {
                for (ShardRouting shard : after.routingOf(index).shards()) {
                    countChanges(before.routingOf(index).shard(shard.number()), shard);
                }
            }
        }
        for (PersistentTask task : PersistentTask.all(after).values()) {
            PersistentTask earlier = PersistentTask.find(before, task.id());
            if (earlier != null
                    && task.assignment().allocationId() != earlier.assignment().allocationId()) {
                world.tally().count(Happening.MOVED_TASK);
            }
        }
    }

    private void countChanges(ShardRouting before, ShardRouting after) {
        boolean otherPrimary = after.primary().isActive()
                && !after.primary().assignedNode().equals(before.primary().node());
        if (otherPrimary && after.primaryTerm() > before.primaryTerm()) {
            world.tally().count(Happening.PRIMARY_ELECTION);
        }
        for (CopyRouting copy : before.copies()) {
            CopyRouting now = copy.isRelocationTarget() ? after.copy(copy.allocationId()) : null;
            if (now != null && now.isActive()) {
                world.tally().count(Happening.FINISHED_MOVE);
            }
        }
    }
}
