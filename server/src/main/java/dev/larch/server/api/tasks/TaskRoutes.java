package dev.larch.server.api.tasks;

import dev.larch.cluster.service.ClusterService;
import dev.larch.node.persistent.api.Tasks;
import dev.larch.node.tasks.TaskControl;
import dev.larch.node.tasks.TaskFilter;
import dev.larch.node.tasks.TaskId;
import dev.larch.node.tasks.TaskListing;
import dev.larch.server.rest.Endpoint;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.ParameterGroup;
import dev.larch.server.rest.ParameterValues;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Listing, fetching, cancelling and steering tasks. */
public record TaskRoutes(Tasks tasks, ClusterService service) {
    private static final Parameter<List<String>> NODES = Parameter.list("nodes");
    private static final Parameter<Boolean> DETAILED = Parameter.flag("detailed", false);
    private static final Parameter<@Nullable String> REQUESTS_PER_SECOND = Parameter.text("requests_per_second");
    private static final Parameter<@Nullable String> TASK_ID = Parameter.text("task_id");
    private static final Parameter<List<String>> ACTIONS = Parameter.list("actions");
    private static final Parameter<@Nullable TaskId> PARENT_TASK_ID = Parameter.of("parent_task_id", TaskId::parse);
    private static final Parameter<TaskGrouping> GROUP_BY = Parameter.choice("group_by", TaskGrouping.NODES);
    private static final Parameter<Boolean> WAIT_FOR_COMPLETION = Parameter.flag("wait_for_completion", false);
    private static final Parameter<Duration> TIMEOUT = Parameter.duration("timeout", Duration.ofSeconds(30));

    /** How long to wait for the tasks to end; null for not at all. */
    private static final ParameterGroup<@Nullable Duration> WAIT =
            new ParameterGroup<@Nullable Duration>(TaskRoutes::waitOf, WAIT_FOR_COMPLETION, TIMEOUT);

    public void register(Routes routes) {
        routes.endpoint(Operation.LIST_TASKS, Right.ANY, this::list)
                .get("/_tasks")
                .takes(NODES, ACTIONS, PARENT_TASK_ID, WAIT, DETAILED, GROUP_BY);
        routes.endpoint(Operation.GET_TASK, Right.ANY, this::get)
                .get("/_tasks/{task_id}")
                .takes(WAIT);
        routes.endpoint(Operation.DELETE_TASK, Right.ANY, this::delete).delete("/_tasks/{task_id}");
        routes.endpoint(Operation.CANCEL_TASKS, Right.ANY, this::cancel)
                .post("/_tasks/_cancel", "/_tasks/{task_id}/_cancel")
                .takes(NODES, ACTIONS, PARENT_TASK_ID, WAIT, GROUP_BY);
        routes.endpoint(Operation.PAUSE_TASK, Right.ANY, request -> steer(request, TaskGrouping.NODES, true, null))
                .post("/_tasks/{task_id}/_pause");
        routes.endpoint(Operation.RESUME_TASK, Right.ANY, request -> steer(request, TaskGrouping.NODES, false, null))
                .post("/_tasks/{task_id}/_resume");
        Endpoint rethrottle = routes.endpoint(Operation.RETHROTTLE, Right.ANY, this::rethrottle)
                .takes(REQUESTS_PER_SECOND, GROUP_BY);
        for (String api : List.of("_tasks", "_reindex", "_update_by_query", "_delete_by_query", "_migrate")) {
            rethrottle.post("/" + api + "/{task_id}/_rethrottle");
        }
    }

    private Reply list(Request request) {
        TaskGrouping grouping = request.get(GROUP_BY);
        return reply(
                grouping,
                tasks.list(filterOf(request, null), request.get(NODES), request.get(DETAILED), request.get(WAIT)));
    }

    private Reply get(Request request) {
        return Reply.ok(tasks.get(idOf(request), request.get(WAIT)));
    }

    private Reply delete(Request request) {
        tasks.deleteResult(idOf(request));
        return Reply.acknowledged();
    }

    private Reply cancel(Request request) {
        TaskGrouping grouping = request.get(GROUP_BY);
        TaskId id = request.has(TASK_ID) ? idOf(request) : null;
        return reply(grouping, tasks.cancel(filterOf(request, id), request.get(NODES), request.get(WAIT)));
    }

    private Reply rethrottle(Request request) {
        double rate = TaskControl.parseRate(request.required(REQUESTS_PER_SECOND));
        return steer(request, request.get(GROUP_BY), null, rate);
    }

    private Reply steer(
            Request request, TaskGrouping grouping, @Nullable Boolean paused, @Nullable Double requestsPerSecond) {
        return reply(grouping, tasks.steer(idOf(request), new TaskControl.Change(paused, requestsPerSecond)));
    }

    private Reply reply(TaskGrouping grouping, TaskListing listing) {
        return Reply.ok(out -> grouping.write(listing, service.state(), out));
    }

    private static TaskId idOf(Request request) {
        return TaskId.parse(request.required(TASK_ID));
    }

    private static TaskFilter filterOf(Request request, @Nullable TaskId id) {
        return new TaskFilter(id, request.get(ACTIONS), request.get(PARENT_TASK_ID), null);
    }

    private static @Nullable Duration waitOf(ParameterValues values) {
        Duration timeout = values.get(TIMEOUT);
        return values.get(WAIT_FOR_COMPLETION) ? timeout : null;
    }
}
