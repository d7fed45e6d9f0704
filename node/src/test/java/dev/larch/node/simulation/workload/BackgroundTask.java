package dev.larch.node.simulation.workload;

import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonObject;
import dev.larch.node.Node;
import dev.larch.node.simulation.world.Reply;
import dev.larch.node.simulation.world.World;
import dev.larch.node.tasks.TaskId;
import java.util.function.Function;

/** A request for a persistent task, and what came of it. */
record BackgroundTask(World world, String name, Reply<TaskId> start) {
    static BackgroundTask start(World world, String name, Function<Node, TaskId> request) {
        world.event("asks for " + name);
        Reply<TaskId> start = world.ask(request);
        world.event(name + " is started by " + start.summary());
        return new BackgroundTask(world, name, start);
    }

    /**
     * The response if the task says that it did all its work, and otherwise null. A task may give up after repeated
     * failures, as long as it says so. One that was accepted must have a result in the end.
     */
    JsonObject fullResponse() {
        if (!start.succeeded()) {
            return null;
        }
        JsonObject result =
                world.ask(node -> node.tasks().get(start.value(), null)).require("getting the result of " + name);
        world.timeline().trace().note(() -> name + " has ended with " + result.without("task"));
        JsonObject response = result.object("response");
        return response.get("failures") instanceof JsonArray failures
                        && failures.elements().isEmpty()
                ? response
                : null;
    }

    /** What may be assumed of its work. */
    Fate fate() {
        if (fullResponse() != null) {
            return Fate.ACKNOWLEDGED;
        }
        return Fate.of(start.failure()) == Fate.REFUSED ? Fate.REFUSED : Fate.UNKNOWN;
    }
}
