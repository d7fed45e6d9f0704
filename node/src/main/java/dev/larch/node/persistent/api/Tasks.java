package dev.larch.node.persistent.api;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.service.NodeSelection;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.node.persistent.PersistentTask;
import dev.larch.node.persistent.PersistentTasks;
import dev.larch.node.tasks.RunningTask;
import dev.larch.node.tasks.TaskCalls;
import dev.larch.node.tasks.TaskControl;
import dev.larch.node.tasks.TaskFilter;
import dev.larch.node.tasks.TaskId;
import dev.larch.node.tasks.TaskInfo;
import dev.larch.node.tasks.TaskListing;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The task API. It joins the three places where a task can be: running on a node, kept in the cluster state, and ended
 * with a result. A user who is no superuser sees and steers only their own tasks. */
public final class Tasks {
    private static final String CANCEL_REASON = "by user request";

    private final ClusterService service;
    private final TaskCalls calls;
    private final PersistentTasks persistent;
    private final TaskResults results;
    private volatile Predicate<String> superusers = _ -> false;

    public Tasks(ClusterService service, TaskCalls calls, PersistentTasks persistent, TaskResults results) {
        this.service = service;
        this.calls = calls;
        this.persistent = persistent;
        this.results = results;
    }

    public void setSuperusers(Predicate<String> isSuperuser) {
        superusers = isSuperuser;
    }

    /** With {@code waitUpTo}, returns once the tasks that were found have ended. */
    public TaskListing list(TaskFilter filter, List<String> nodes, boolean detailed, @Nullable Duration waitUpTo) {
        // A persistent task has ended once it has left the cluster state, a moment before its node lets go of it.
        Set<TaskId> unfinished = PersistentTask.all(service.state()).values().stream()
                .map(PersistentTask::taskId)
                .collect(Collectors.toSet());
        TaskListing found = calls.list(nodesFor(nodes), visible(filter), detailed, waitUpTo);
        List<TaskInfo> running = found.tasks().stream()
                .filter(task -> !task.type().equals(RunningTask.PERSISTENT) || unfinished.contains(task.id()))
                .toList();
        return new TaskListing(running, found.nodeFailures());
    }

    /** The task while it runs, and its stored result afterwards. */
    public JsonObject get(TaskId id, @Nullable Duration waitUpTo) {
        TaskFilter filter = visible(TaskFilter.of(id));
        PersistentTask stored = persistentMatching(filter).stream().findFirst().orElse(null);
        TaskInfo seen = null;
        if (stored != null) {
            if (waitUpTo != null && !persistent.awaitEnd(stored.id(), waitUpTo)) {
                throw TaskCalls.timedOut(id);
            }
            seen = waitUpTo == null ? current(stored) : null;
        } else if (service.state().nodes().containsKey(id.node())) {
            seen = calls.find(id.node(), filter, waitUpTo);
        }
        // A task stays on its node's list for a moment after it has stored its result and left the cluster state.
        JsonObject result = stored == null || waitUpTo != null ? results.find(id, filter.owner()) : null;
        if (result == null && seen == null) {
            throw notFound(id);
        }
        return result != null
                ? result
                : JsonObject.of("completed", waitUpTo != null)
                        .with("task", Objects.requireNonNull(seen).toJson());
    }

    /** With {@code waitUpTo}, returns once the cancelled tasks have ended. */
    public TaskListing cancel(TaskFilter wanted, List<String> nodes, @Nullable Duration waitUpTo) {
        TaskFilter filter = visible(wanted);
        Collection<String> nodeIds =
                filter.id() == null ? nodesFor(nodes) : List.of(filter.id().node());
        // Stored first: a persistent task that only its node knew to be cancelled would start again after a crash.
        List<PersistentTask> stored = persistentMatching(filter).stream()
                .filter(task ->
                        nodes.isEmpty() || nodeIds.contains(task.assignment().node()))
                .toList();
        List<TaskInfo> cancelled = stored.stream().map(this::current).toList();
        stored.forEach(task -> persistent.cancel(task.id(), CANCEL_REASON));
        for (PersistentTask task : stored) {
            if (waitUpTo != null && !persistent.awaitEnd(task.id(), waitUpTo)) {
                throw TaskCalls.timedOut(task.taskId());
            }
        }
        if (filter.id() != null && !stored.isEmpty()) {
            return new TaskListing(cancelled, List.of());
        }
        return calls.cancel(nodeIds, filter, CANCEL_REASON, waitUpTo).plus(cancelled);
    }

    /** Pauses, resumes or rethrottles a job. For a persistent one that holds across a crash. */
    public TaskListing steer(TaskId id, TaskControl.Change change) {
        TaskFilter filter = visible(TaskFilter.of(id));
        for (PersistentTask task : persistentMatching(filter)) {
            persistent.steer(task.id(), change);
            return new TaskListing(List.of(current(task)), List.of());
        }
        return calls.steer(id.node(), filter, change);
    }

    public void deleteResult(TaskId id) {
        if (!get(id, null).fields("task").bool("completed", false)) {
            throw ErrorCode.STATUS
                    .error("task [" + id + "] is still running; cancel it first")
                    .withStatus(409);
        }
        results.delete(id);
    }

    private TaskFilter visible(TaskFilter filter) {
        String user = RequestScope.current().caller().user();
        return filter.ownedBy(user == null || superusers.test(user) ? null : user);
    }

    private List<PersistentTask> persistentMatching(TaskFilter filter) {
        return PersistentTask.all(service.state()).values().stream()
                .filter(task -> filter.matches(persistent.describe(task)))
                .toList();
    }

    /** Asks the task's node, and falls back on its last checkpoint. */
    private TaskInfo current(PersistentTask task) {
        String node = task.assignment().node();
        List<TaskInfo> live = node == null
                ? List.of()
                : calls.list(List.of(node), TaskFilter.of(task.taskId()), true, null)
                        .tasks();
        return live.isEmpty() ? persistent.describe(task) : live.getFirst();
    }

    private Collection<String> nodesFor(List<String> selectors) {
        return NodeSelection.resolve(service, selectors);
    }

    private LarchException notFound(TaskId id) {
        return ErrorCode.RESOURCE_NOT_FOUND.error(
                service.state().nodes().containsKey(id.node())
                        ? "task [" + id + "] isn't running and hasn't stored its results"
                        : "task [" + id + "] belongs to the node [" + id.node()
                                + "] which isn't part of the cluster and there is no record of the task");
    }
}
