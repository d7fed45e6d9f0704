package dev.larch.node.persistent;

import dev.larch.common.json.JsonObject;
import dev.larch.node.tasks.TaskInfo;

/** Where finished persistent tasks leave what became of them. */
@FunctionalInterface
public interface ResultSink {
    /** {@code outcome} has either a {@code response} or an {@code error}. Storing it again replaces it. */
    void store(TaskInfo task, JsonObject outcome);
}
