package dev.larch.node.persistent;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.json.JsonObject;

/**
 * One kind of work that outlives the node it runs on. Every node must know the kind. After a crash or a move {@link
 * #run} is called again with the last checkpoint, so the work since that checkpoint must be safe to repeat.
 */
public interface PersistentTaskKind {
    /** The kind's name in the cluster state, which is also its action in the task API. */
    String name();

    /** Throws if the task may not start. It runs on the master with the state it would be added to, and must be quick. */
    default void validate(JsonObject params, ClusterState state) {}

    /** Whether the task may run on a node now. An unassigned task is asked about again from time to time. */
    default boolean isEligible(ClusterNode node, JsonObject params, ClusterState state) {
        return node.holdsData();
    }

    default String describe(JsonObject params) {
        return "";
    }

    /**
     * Does the work, on a virtual thread and with the rights of the task's creator. The result, or the failure, is
     * stored in {@code .tasks} and ends the task. If {@link TaskRun#isRevoked} has become true, the task goes on
     * elsewhere and neither counts.
     */
    JsonObject run(TaskRun run);
}
