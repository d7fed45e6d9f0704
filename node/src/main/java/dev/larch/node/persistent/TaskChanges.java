package dev.larch.node.persistent;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.Section;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.node.tasks.TaskControl;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The changes that persistent tasks make to the cluster state. Each may be applied twice without harm. */
final class TaskChanges {
    /** Apart from the tasks, so that the cluster state API need not know what to hide. */
    static final Section<JsonObject> SECRETS =
            Section.ofJson("persistent_task_secrets").secret();

    record StartTask(PersistentTask task, JsonObject secrets) {}

    record SaveTaskCheckpoint(
            String id,
            long allocationId,
            JsonObject checkpoint,
            @Nullable Json status) {}

    record FinishTask(String id, long allocationId) {}

    record SteerTask(
            String id, TaskControl.Change change, @Nullable String cancelReason) {}

    record PlaceTasks() {}

    private final Map<String, PersistentTaskKind> kinds;
    private final TaskPlacement placement;

    TaskChanges(Map<String, PersistentTaskKind> kinds, TaskPlacement placement) {
        this.kinds = kinds;
        this.placement = placement;
    }

    void registerWith(ClusterService service) {
        service.register(StartTask.class, this::start);
        service.register(SaveTaskCheckpoint.class, this::save);
        service.register(FinishTask.class, this::finish);
        service.register(SteerTask.class, this::steer);
        service.register(PlaceTasks.class, (_, state) -> placement.place(state));
    }

    ClusterState start(StartTask change, ClusterState state) {
        PersistentTask task = change.task();
        PersistentTask existing = PersistentTask.find(state, task.id());
        boolean running = existing != null
                && existing.taskId().equals(task.taskId())
                && existing.startMillis() == task.startMillis();
        if (running || EndedTask.isKnown(task, state)) {
            return state;
        }
        if (existing != null) {
            throw ErrorCode.RESOURCE_ALREADY_EXISTS.error("task with id [" + task.id() + "] already exists");
        }
        PersistentTaskKind kind = kinds.get(task.kind());
        if (kind == null) {
            throw LarchException.illegalArgument(
                    "the master knows no persistent task of the kind [" + task.kind() + "]");
        }
        kind.validate(task.params(), state);
        ClusterState withSecrets = change.secrets().isEmpty() ? state : SECRETS.put(state, task.id(), change.secrets());
        return placement.place(task.storeIn(withSecrets));
    }

    ClusterState save(SaveTaskCheckpoint change, ClusterState state) {
        PersistentTask task = allocated(state, change.id(), change.allocationId());
        if (task == null) {
            throw ErrorCode.RESOURCE_NOT_FOUND.error("the task with id [" + change.id() + "] and allocation id ["
                    + change.allocationId() + "] doesn't exist");
        }
        return task.withProgress(change.checkpoint(), change.status()).storeIn(state);
    }

    ClusterState finish(FinishTask change, ClusterState state) {
        PersistentTask task = allocated(state, change.id(), change.allocationId());
        return task == null ? state : remove(state, task);
    }

    ClusterState steer(SteerTask change, ClusterState state) {
        PersistentTask task = PersistentTask.find(state, change.id());
        if (task == null) {
            return state;
        }
        String cancelled = task.cancelled() != null ? task.cancelled() : change.cancelReason();
        if (cancelled != null && !kinds.containsKey(task.kind())) {
            return remove(state, task);
        }
        return placement.place(task.withOrders(change.change().applyTo(task.control()), cancelled)
                .storeIn(state));
    }

    private static ClusterState remove(ClusterState state, PersistentTask task) {
        return EndedTask.note(task, SECRETS.remove(PersistentTask.SECTION.remove(state, task.id()), task.id()));
    }

    private static @Nullable PersistentTask allocated(ClusterState state, String id, long allocationId) {
        PersistentTask task = PersistentTask.find(state, id);
        return task != null && task.assignment().allocationId() == allocationId ? task : null;
    }
}
