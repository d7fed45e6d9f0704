package dev.larch.node.persistent;

import dev.larch.common.json.JsonObject;
import dev.larch.node.tasks.TaskInfo;

/** Where finished persistent tasks leave what became of them. */
@FunctionalInterface
public interface ResultSink {
    /**
     * Stores the outcome in place of an earlier one, unless that is of a later allocation: a run that has been replaced
     * may not know so yet.
     *
     * @param outcome has either a {@code response} or an {@code error}
     */
    void store(TaskInfo task, long allocationId, JsonObject outcome);
}
