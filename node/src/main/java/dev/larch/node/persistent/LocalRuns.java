package dev.larch.node.persistent;

import dev.larch.cluster.state.ClusterState;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The runs of the persistent tasks that are assigned to this node. Its owner calls it under one lock. */
final class LocalRuns {
    private final String process;
    private final BiFunction<PersistentTask, ClusterState, @Nullable Run> launcher;
    private final Map<String, Run> byTask = new TreeMap<>();

    /** A run that has been launched, and may have ended. */
    record Run(AllocatedRun allocation, CompletableFuture<?> ended) {}

    /**
     * @param process the ephemeral id of this node
     * @param launcher starts a task, or gives null if this node does not know its kind
     */
    LocalRuns(String process, BiFunction<PersistentTask, ClusterState, @Nullable Run> launcher) {
        this.process = process;
        this.launcher = launcher;
    }

    /** Revokes, steers and launches runs. It looks only at the tasks that differ between the two states. */
    void follow(ClusterState before, ClusterState after) {
        PersistentTask.SECTION.forEachChange(before, after, (id, _, task) -> follow(id, task, after));
    }

    private void follow(String id, @Nullable PersistentTask task, ClusterState state) {
        Run run = byTask.get(id);
        if (run != null
                && task != null
                && task.assignment().allocationId() == run.allocation().allocationId()) {
            run.allocation().follow(task);
            return;
        }
        if (run != null) {
            byTask.remove(id);
            run.allocation().revoke();
        }
        if (task != null && process.equals(task.assignment().process())) {
            byTask.computeIfAbsent(id, _ -> launcher.apply(task, state));
        }
    }

    List<Run> all() {
        return List.copyOf(byTask.values());
    }
}
