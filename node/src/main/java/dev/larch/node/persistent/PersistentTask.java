package dev.larch.node.persistent;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.Section;
import dev.larch.cluster.state.SectionDisplay;
import dev.larch.common.concurrent.Caller;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.node.tasks.TaskControl;
import dev.larch.node.tasks.TaskId;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A task as the cluster state keeps it.
 *
 * @param id chosen by whoever starts it; a job's is its task id
 * @param taskId the id in the task API, which stays when the task moves
 * @param params what it was started with
 * @param checkpoint where it has got to; null until it first says so
 * @param status the progress that it reported with that checkpoint
 * @param cancelled the reason, once somebody has asked it to stop
 */
public record PersistentTask(
        String id,
        TaskId taskId,
        String kind,
        JsonObject params,
        @Nullable JsonObject checkpoint,
        @Nullable Json status,
        Assignment assignment,
        TaskControl.Orders control,
        @Nullable String cancelled,
        Caller creator,
        long startMillis) {

    /** By id. */
    public static final Section<PersistentTask> SECTION = Section.of(
                    "persistent_tasks", PersistentTask::fromJson, PersistentTask::toJson)
            .shown(SectionDisplay.inMetadata("persistent_tasks", PersistentTask::show));

    /**
     * Where a task runs, or why it does not. Each assignment has a higher allocation id than any before it.
     *
     * @param process the ephemeral id of the node, so that a restart gives a new allocation
     */
    public record Assignment(
            long allocationId,
            @Nullable String node,
            @Nullable String process,
            String explanation) {}

    /** By id. */
    public static Map<String, PersistentTask> all(ClusterState state) {
        return SECTION.in(state);
    }

    public static @Nullable PersistentTask find(ClusterState state, String id) {
        return SECTION.get(state, id);
    }

    /**
     * The state for showing to a user. Of a task whose creator the predicate refuses, it tells the kind and the place, but
     * not the request, the checkpoint, the status or the client's id.
     */
    public static ClusterState concealing(ClusterState state, Predicate<@Nullable String> mayInspect) {
        ClusterState shown = state;
        for (PersistentTask task : all(state).values()) {
            if (!mayInspect.test(task.creator.user())) {
                shown = task.concealed().storeIn(shown);
            }
        }
        return shown;
    }

    private PersistentTask concealed() {
        Caller owner = new Caller(null, null, creator.user());
        return new PersistentTask(
                id, taskId, kind, JsonObject.EMPTY, null, null, assignment, control, cancelled, owner, startMillis);
    }

    /** Whether the process that the task is assigned to is still in the cluster. */
    boolean isPlacedIn(ClusterState state) {
        ClusterNode node = assignment.node() == null ? null : state.nodes().get(assignment.node());
        return node != null && node.ephemeralId().equals(assignment.process());
    }

    PersistentTask withAssignment(Assignment next) {
        assert next.allocationId() > assignment.allocationId() : "an allocation id is given out again";
        return new PersistentTask(
                id, taskId, kind, params, checkpoint, status, next, control, cancelled, creator, startMillis);
    }

    PersistentTask withProgress(JsonObject reached, @Nullable Json progress) {
        return new PersistentTask(
                id, taskId, kind, params, reached, progress, assignment, control, cancelled, creator, startMillis);
    }

    PersistentTask withOrders(TaskControl.Orders next, @Nullable String reason) {
        return new PersistentTask(
                id, taskId, kind, params, checkpoint, status, assignment, next, reason, creator, startMillis);
    }

    ClusterState storeIn(ClusterState state) {
        return SECTION.put(state, id, this);
    }

    private static Json show(SectionDisplay.Contents<PersistentTask> tasks) {
        return JsonObject.of("last_allocation_id", TaskPlacement.lastAllocationId(tasks.state()))
                .with("tasks", tasks.stored().values());
    }

    private JsonObject toJson() {
        JsonObject body = JsonObject.builder()
                .put("params", params)
                .putIfPresent("state", checkpoint)
                .putIfPresent("status", status)
                .build();
        JsonObject place = JsonObject.builder()
                .put("executor_node", assignment.node())
                .putIfPresent("executor_ephemeral_id", assignment.process())
                .put("explanation", assignment.explanation())
                .build();
        return JsonObject.builder()
                .put("id", id)
                .put("task", JsonObject.of(kind, body))
                .put("allocation_id", assignment.allocationId())
                .put("assignment", place)
                .put("task_id", taskId.toString())
                .put("start_time_in_millis", startMillis)
                .put("paused", control.paused())
                .put("requests_per_second", control.requestsPerSecond())
                .putIfPresent("cancelled", cancelled)
                .putIfPresent("user", creator.user())
                .putIfPresent("opaque_id", creator.opaqueId())
                .build();
    }

    private static PersistentTask fromJson(JsonObject json) {
        JsonFields fields = json.fields("persistent task");
        String kind = json.object("task").keys().iterator().next();
        JsonFields body = json.object("task").object(kind).fields(kind);
        JsonFields place = json.object("assignment").fields("assignment");
        return new PersistentTask(
                fields.requiredString("id"),
                TaskId.parse(fields.requiredString("task_id")),
                kind,
                body.objectOrEmpty("params"),
                body.object("state"),
                body.get("status"),
                new Assignment(
                        fields.longValue("allocation_id", 0),
                        place.string("executor_node"),
                        place.string("executor_ephemeral_id"),
                        place.string("explanation", "")),
                new TaskControl.Orders(
                        fields.bool("paused", false), fields.doubleValue("requests_per_second", TaskControl.UNLIMITED)),
                fields.string("cancelled"),
                new Caller(null, fields.string("opaque_id"), fields.string("user")),
                fields.longValue("start_time_in_millis", 0));
    }
}
