package dev.larch.server.api.tasks;

import dev.larch.node.Node;
import dev.larch.node.persistent.api.Tasks;
import dev.larch.node.tasks.TaskControl;
import dev.larch.node.tasks.TaskFilter;
import dev.larch.node.tasks.TaskId;
import dev.larch.node.tasks.TaskListing;
import dev.larch.server.rest.Endpoint;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Listing, fetching, cancelling and steering tasks. */
public final class TaskRoutes {
    private static final Duration DEFAULT_WAIT = Duration.ofSeconds(30);
    private static final List<String> FILTERS =
            List.of("nodes", "actions", "parent_task_id", "wait_for_completion", "timeout");

    private final Node node;
    private final Tasks tasks;

    private TaskRoutes(Node node) {
        this.node = node;
        this.tasks = node.tasks();
    }

    public static void register(Routes routes, Node node) {
        TaskRoutes handlers = new TaskRoutes(node);
        routes.endpoint(Operation.LIST_TASKS, Right.ANY, handlers::list)
                .get("/_tasks")
                .params(FILTERS)
                .params("detailed", "group_by");
        routes.endpoint(Operation.GET_TASK, Right.ANY, handlers::get)
                .get("/_tasks/{task_id}")
                .params("wait_for_completion", "timeout");
        routes.endpoint(Operation.DELETE_TASK, Right.ANY, handlers::delete).delete("/_tasks/{task_id}");
        routes.endpoint(Operation.CANCEL_TASKS, Right.ANY, handlers::cancel)
                .post("/_tasks/_cancel", "/_tasks/{task_id}/_cancel")
                .params(FILTERS)
                .params("group_by");
        routes.endpoint(Operation.PAUSE_TASK, Right.ANY, request -> handlers.steer(request, true, null))
                .post("/_tasks/{task_id}/_pause");
        routes.endpoint(Operation.RESUME_TASK, Right.ANY, request -> handlers.steer(request, false, null))
                .post("/_tasks/{task_id}/_resume");
        Endpoint rethrottle = routes.endpoint(Operation.RETHROTTLE, Right.ANY, handlers::rethrottle)
                .params("requests_per_second", "group_by");
        for (String api : List.of("_tasks", "_reindex", "_update_by_query", "_delete_by_query", "_migrate")) {
            rethrottle.post("/" + api + "/{task_id}/_rethrottle");
        }
    }

    private Reply list(Request request) {
        TaskGrouping grouping = groupingOf(request);
        return reply(
                grouping,
                tasks.list(filterOf(request), request.list("nodes"), request.bool("detailed", false), waitOf(request)));
    }

    private Reply get(Request request) {
        return Reply.ok(tasks.get(idOf(request), waitOf(request)));
    }

    private Reply delete(Request request) {
        tasks.deleteResult(idOf(request));
        return Reply.acknowledged();
    }

    private Reply cancel(Request request) {
        return reply(groupingOf(request), tasks.cancel(filterOf(request), request.list("nodes"), waitOf(request)));
    }

    private Reply rethrottle(Request request) {
        return steer(request, null, TaskControl.parseRate(request.required("requests_per_second")));
    }

    private Reply steer(Request request, @Nullable Boolean paused, @Nullable Double requestsPerSecond) {
        return reply(
                groupingOf(request), tasks.steer(idOf(request), new TaskControl.Change(paused, requestsPerSecond)));
    }

    private Reply reply(TaskGrouping grouping, TaskListing listing) {
        return Reply.ok(out -> grouping.write(listing, node.core().state(), out));
    }

    private static TaskGrouping groupingOf(Request request) {
        return request.choice("group_by", TaskGrouping.NODES);
    }

    private static TaskId idOf(Request request) {
        return TaskId.parse(request.required("task_id"));
    }

    private static TaskFilter filterOf(Request request) {
        String parent = request.param("parent_task_id");
        return new TaskFilter(
                request.has("task_id") ? idOf(request) : null,
                request.list("actions"),
                parent == null ? null : TaskId.parse(parent),
                null);
    }

    private static @Nullable Duration waitOf(Request request) {
        Duration timeout = request.duration("timeout", DEFAULT_WAIT);
        return request.bool("wait_for_completion", false) ? timeout : null;
    }
}
