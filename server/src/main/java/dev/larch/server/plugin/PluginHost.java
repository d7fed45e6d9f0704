package dev.larch.server.plugin;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.node.persistent.PersistentTaskKind;
import dev.larch.node.tasks.TaskId;
import dev.larch.server.rest.Routes;
import java.time.Clock;
import org.jspecify.annotations.Nullable;

/** What a node offers to a plugin. Data is reached through the REST API, which is the interface that stays stable. */
public interface PluginHost {
    Settings settings();

    Clock clock();

    /** Only during {@link Plugin#install}. */
    Routes routes();

    /** Only during {@link Plugin#install}. */
    void addTaskKind(PersistentTaskKind kind);

    /** Starts a persistent task under an id of the plugin's choice, with the rights of the current caller. */
    TaskId startTask(String kind, String id, JsonObject params);

    /** Asks the task to stop and waits until it has. Returns false if there is no such task. */
    boolean stopTask(String id);

    /**
     * Makes a request of this node as the current caller, without a network in between. In a handler that is the
     * client, in a task its creator, and on a thread of the plugin's own the node, which may do anything. An array as the body is sent one element to a line.
     *
     * @throws LarchException if the request fails
     */
    JsonObject call(String method, String target, @Nullable Json body);

    /** Wraps work for a thread of the plugin's own, so that it keeps the rights of the current caller there. */
    default Runnable asCurrentCaller(Runnable work) {
        RequestScope scope = RequestScope.current();
        return () -> scope.run(work);
    }
}
