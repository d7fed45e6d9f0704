package dev.larch.node.persistent;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.concurrent.Caller;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.node.tasks.TaskControl;
import dev.larch.node.tasks.TaskId;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** A master that has nothing but persistent tasks: it applies their changes to a state of its own. */
final class TaskMaster {
    static final String KIND = "chore";

    final Map<String, PersistentTaskKind> kinds = new HashMap<>();
    private final TaskPlacement placement = new TaskPlacement(kinds);
    private final TaskChanges changes = new TaskChanges(kinds, placement);
    ClusterState state = ClusterState.EMPTY;
    Predicate<ClusterNode> eligible = _ -> true;
    int eligibilityChecks;
    private long numbers;

    TaskMaster(String... nodes) {
        kinds.put(KIND, new Chore());
        Arrays.stream(nodes).forEach(node -> join(node, "first"));
    }

    void join(String id, String process) {
        state = state.withNode(new ClusterNode(id, id + "-" + process, id, "host", "host:1", Set.of("data"), Map.of()));
    }

    PersistentTask newTask(String id) {
        return newTask(id, new TaskId("a", ++numbers), 1000);
    }

    static PersistentTask newTask(String id, TaskId taskId, long startMillis) {
        return new PersistentTask(
                id,
                taskId,
                KIND,
                JsonObject.of("name", id),
                null,
                null,
                new PersistentTask.Assignment(0, null, null, "waiting"),
                TaskControl.Orders.FREE,
                null,
                new Caller(null, "client", "ann"),
                startMillis);
    }

    void start(String... ids) {
        Arrays.stream(ids).forEach(id -> start(newTask(id), JsonObject.EMPTY));
    }

    void start(PersistentTask task, JsonObject secrets) {
        commit(changes.start(new TaskChanges.StartTask(task, secrets), state));
    }

    void save(String id, long allocationId, JsonObject checkpoint) {
        commit(changes.save(new TaskChanges.SaveTaskCheckpoint(id, allocationId, checkpoint, null), state));
    }

    void finish(String id, long allocationId) {
        commit(changes.finish(new TaskChanges.FinishTask(id, allocationId), state));
    }

    void steer(String id, Boolean paused, String cancelReason) {
        commit(changes.steer(new TaskChanges.SteerTask(id, new TaskControl.Change(paused, null), cancelReason), state));
    }

    /** Returns whether anything changed. */
    boolean place() {
        return commit(placement.place(state));
    }

    private boolean commit(ClusterState next) {
        boolean changed = next != state;
        state = changed ? next.withVersion(state.version() + 1) : state;
        return changed;
    }

    PersistentTask task(String id) {
        return PersistentTask.find(state, id);
    }

    long allocationOf(String id) {
        return task(id).assignment().allocationId();
    }

    List<String> nodesOfTasks() {
        return PersistentTask.all(state).values().stream()
                .map(task -> task.assignment().node())
                .toList();
    }

    private final class Chore implements PersistentTaskKind {
        @Override
        public String name() {
            return KIND;
        }

        @Override
        public void validate(JsonObject params, ClusterState current) {
            if (params.equals(JsonObject.of("name", "invalid"))) {
                throw LarchException.illegalArgument("not that one");
            }
        }

        @Override
        public boolean isEligible(ClusterNode node, JsonObject params, ClusterState current) {
            eligibilityChecks++;
            return eligible.test(node);
        }

        @Override
        public JsonObject run(TaskRun run) {
            throw new UnsupportedOperationException("a master runs no task");
        }
    }
}
