package dev.larch.node.tasks;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeAnswer;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.service.ClusterService;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds, cancels and steers the tasks that run on the nodes of the cluster. A node that cannot say is listed as failed. */
public final class TaskCalls {
    private final ClusterService service;
    private final NodeCalls calls;

    public TaskCalls(ClusterService service, NodeCalls calls, TaskRegistry registry) {
        this.service = service;
        this.calls = calls;
        LocalTasks.serve(registry, calls);
    }

    public static LarchException timedOut(TaskId id) {
        return ErrorCode.TIMEOUT.error("Timed out waiting for completion of [" + id + "]");
    }

    /** With {@code waitUpTo}, returns once the tasks that were found have ended. */
    public TaskListing list(
            Collection<String> nodeIds, TaskFilter filter, boolean detailed, @Nullable Duration waitUpTo) {
        return ask(nodeIds, new LocalTasks.Look(filter, detailed, waitUpTo));
    }

    /** The first such task of one node, in detail. The node's failure is thrown. */
    public @Nullable TaskInfo find(String nodeId, TaskFilter filter, @Nullable Duration waitUpTo) {
        List<TaskInfo> found =
                calls.on(nodeId, new LocalTasks.Look(filter, true, waitUpTo)).tasks();
        return found.isEmpty() ? null : found.getFirst();
    }

    /** Leaves out persistent tasks, which are told through the cluster state. */
    public TaskListing cancel(
            Collection<String> nodeIds, TaskFilter filter, String reason, @Nullable Duration waitUpTo) {
        return requireFound(filter, ask(nodeIds, new LocalTasks.Cancel(filter, reason, waitUpTo)));
    }

    public TaskListing steer(String nodeId, TaskFilter filter, TaskControl.Change change) {
        return requireFound(filter, ask(List.of(nodeId), new LocalTasks.Steer(filter, change)));
    }

    private TaskListing ask(Collection<String> nodeIds, Call<LocalTasks.Found> call) {
        List<TaskInfo> tasks = new ArrayList<>();
        List<LarchException> failures = new ArrayList<>();
        Map<Boolean, List<String>> byPresence = nodeIds.stream()
                .collect(Collectors.partitioningBy(service.state().nodes()::containsKey));
        for (String absent : byPresence.getOrDefault(false, List.of())) {
            LarchException cause = ErrorCode.NO_SUCH_NODE
                    .error("No such node [" + absent + "]")
                    .with("node_id", absent);
            failures.add(TaskListing.failureOf(absent, cause));
        }
        for (NodeAnswer<LocalTasks.Found> answer : calls.onEach(byPresence.getOrDefault(true, List.of()), call)) {
            if (answer.failure() != null) {
                failures.add(TaskListing.failureOf(answer.nodeId(), answer.failure()));
            } else if (answer.value() != null) {
                tasks.addAll(answer.value().tasks());
            }
        }
        return new TaskListing(tasks, failures);
    }

    private static TaskListing requireFound(TaskFilter filter, TaskListing listing) {
        TaskId id = filter.id();
        if (id == null || !listing.tasks().isEmpty() || !listing.nodeFailures().isEmpty()) {
            return listing;
        }
        LarchException cause = ErrorCode.RESOURCE_NOT_FOUND.error("task [" + id + "] is not found");
        return new TaskListing(List.of(), List.of(TaskListing.failureOf(id.node(), cause)));
    }
}
