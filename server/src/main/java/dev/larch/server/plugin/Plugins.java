package dev.larch.server.plugin;

import dev.larch.cluster.service.ClusterService;
import dev.larch.common.concurrent.Caller;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.node.Node;
import dev.larch.node.persistent.PersistentTask;
import dev.larch.node.persistent.PersistentTaskKind;
import dev.larch.node.tasks.TaskControl;
import dev.larch.node.tasks.TaskFilter;
import dev.larch.node.tasks.TaskId;
import dev.larch.server.rest.Gate;
import dev.larch.server.rest.InnerRequests;
import dev.larch.server.rest.Routes;
import java.time.Clock;
import java.util.List;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** Finds the plugins on the class path, where the launcher puts the jars of {@code plugins/}, and installs them. */
public final class Plugins {
    private Plugins() {}

    /** New instances, so that nodes in one JVM share nothing. */
    public static List<Plugin> installed() {
        return ServiceLoader.load(Plugin.class, Plugin.class.getClassLoader()).stream()
                .map(ServiceLoader.Provider::get)
                .toList();
    }

    public static void install(List<Plugin> plugins, Node node, Routes routes, Gate gate) {
        PluginHost host = new Host(node, routes, new InnerRequests(routes, node.taskRegistry(), gate));
        plugins.forEach(plugin -> plugin.install(host));
    }

    private record Host(Node node, Routes routes, InnerRequests requests) implements PluginHost {
        @Override
        public Settings settings() {
            return node.core().settings();
        }

        @Override
        public Clock clock() {
            return node.core().clock();
        }

        @Override
        public void addTaskKind(PersistentTaskKind kind) {
            node.persistentTasks().register(kind);
        }

        @Override
        public TaskId startTask(String kind, String id, JsonObject params) {
            return scope().call(() ->
                    node.persistentTasks().start(kind, id, params, JsonObject.EMPTY, TaskControl.UNLIMITED));
        }

        @Override
        public boolean stopTask(String id) {
            PersistentTask task = PersistentTask.find(node.core().state(), id);
            if (task != null) {
                scope().run(() ->
                        node.tasks().cancel(TaskFilter.of(task.taskId()), List.of(), ClusterService.DEFAULT_TIMEOUT));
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
}
