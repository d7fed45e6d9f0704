package dev.larch.node.simulation.world;

import dev.larch.cluster.state.ClusterHealth;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.HealthStatus;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.concurrent.Deadline;
import dev.larch.node.Node;
import dev.larch.node.persistent.PersistentTask;
import java.time.Duration;
import java.util.TreeSet;

/** Waits for a cluster whose faults have stopped to mend itself, with no help from an operator. */
public final class Recovery {
    private static final Duration LIMIT = Duration.ofMinutes(5);
    private static final Duration LOOK_INTERVAL = Duration.ofMillis(500);

    /** A timeout that a fault set running can still end a connection or a term, up to this long afterwards. */
    private static final Duration AFTERMATH = Duration.ofSeconds(5);

    private Recovery() {}

    /** Returns when every node follows one master, the cluster is green, no task is left, and all that has lasted. */
    public static void await(World world) {
        Deadline limit = world.test().deadline(LIMIT);
        Deadline calm = world.test().deadline(AFTERMATH);
        long version = -1;
        String problem = problemOf(world);
        while (problem != null || !calm.hasPassed() || world.state().version() != version) {
            world.groups().check();
            if (limit.hasPassed()) {
                throw new AssertionError(LIMIT + " after the last fault, "
                        + (problem == null ? "the cluster state still changes" : problem));
            }
            version = world.state().version();
            world.test().sleep(LOOK_INTERVAL.multipliedBy(problem == null ? 3 : 1));
            problem = problemOf(world);
        }
        world.event("the cluster is green");
    }

    /** Null if there is none. */
    private static String problemOf(World world) {
        ClusterState state = world.state();
        for (Machine machine : world.machines()) {
            Node node = machine.node();
            if (node == null || node.cluster().service().masterId() == null) {
                return machine.name() + " has no master";
            }
            if (node.cluster().service().state().version() != state.version()
                    || !state.nodes().containsValue(node.cluster().localNode())) {
                return machine.name() + " does not follow the newest cluster state";
            }
        }
        ClusterHealth health = ClusterHealth.of(state);
        if (health.status() != HealthStatus.GREEN || health.relocating() > 0) {
            return "the health is " + health.status() + ", with" + unsettledShards(world);
        }
        return PersistentTask.all(state).isEmpty() ? null : "these tasks still run: " + PersistentTask.all(state);
    }

    private static String unsettledShards(World world) {
        ClusterState state = world.state();
        StringBuilder lines = new StringBuilder();
        for (String index : new TreeSet<>(state.indices().keySet())) {
            for (ShardRouting shard : state.routingOf(index).shards()) {
                ClusterHealth health = ClusterHealth.of(state, shard);
                if (health.status() != HealthStatus.GREEN || health.relocating() > 0) {
                    lines.append("\n").append(index).append(": ").append(shard);
                }
            }
        }
        String text = lines.toString();
        for (ClusterNode node : state.nodes().values()) {
            text = text.replace(node.id(), node.name());
        }
        return text;
    }
}
