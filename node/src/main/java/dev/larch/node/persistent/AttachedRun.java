package dev.larch.node.persistent;

import dev.larch.common.json.JsonObject;
import dev.larch.node.tasks.RunningTask;
import dev.larch.node.tasks.TaskControl;
import org.jspecify.annotations.Nullable;

/** A run that belongs to a waiting request. It ends with that request, so it keeps no checkpoint. */
public record AttachedRun(JsonObject params, JsonObject secrets, RunningTask task, TaskControl control)
        implements TaskRun {
    public static AttachedRun of(JsonObject params, JsonObject secrets, RunningTask task, double requestsPerSecond) {
        TaskControl control = task.steerFrom(new TaskControl.Orders(false, requestsPerSecond));
        return new AttachedRun(params, secrets, task, control);
    }

    @Override
    public @Nullable JsonObject checkpoint() {
        return null;
    }

    @Override
    public void saveCheckpoint(JsonObject checkpoint) {}

    @Override
    public boolean isRevoked() {
        return false;
    }

    @Override
    public void confirmAllocation() {}
}
