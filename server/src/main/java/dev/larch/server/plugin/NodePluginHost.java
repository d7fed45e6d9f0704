package dev.larch.server.plugin;

import dev.larch.cluster.service.ClusterService;
import dev.larch.common.concurrent.Caller;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.node.persistent.PersistentTask;
import dev.larch.node.persistent.PersistentTaskKind;
import dev.larch.node.persistent.PersistentTasks;
import dev.larch.node.persistent.api.Tasks;
import dev.larch.node.tasks.TaskControl;
import dev.larch.node.tasks.TaskFilter;
import dev.larch.node.tasks.TaskId;
import dev.larch.server.rest.InnerRequests;
import dev.larch.server.rest.Routes;
import java.time.Clock;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The parts of a node that its plugins may use. */
public record NodePluginHost(
        Settings settings,
        Clock clock,
        Routes routes,
        InnerRequests requests,
        ClusterService service,
        PersistentTasks persistentTasks,
        Tasks tasks)
        implements PluginHost {
    @Override
    public void addTaskKind(PersistentTaskKind kind) {
        persistentTasks.register(kind);
    }

    @Override
    public TaskId startTask(String kind, String id, JsonObject params) {
        return scope().call(() -> persistentTasks.start(kind, id, params, JsonObject.EMPTY, TaskControl.UNLIMITED));
    }

    @Override
    public boolean stopTask(String id) {
        PersistentTask task = PersistentTask.find(service.state(), id);
        if (task != null) {
            scope().run(() -> tasks.cancel(TaskFilter.of(task.taskId()), List.of(), ClusterService.DEFAULT_TIMEOUT));
        }
        return task != null;
    }

    @Override
    public JsonObject call(String method, String target, @Nullable Json body) {
        return scope().call(() -> requests.call(method, target, body));
    }

    /** What a plugin does on a thread of its own is the node's own work. */
    private static RequestScope scope() {
        RequestScope current = RequestScope.current();
        return Caller.isNobody(current.caller().user()) ? RequestScope.ofNode() : current;
    }
}
