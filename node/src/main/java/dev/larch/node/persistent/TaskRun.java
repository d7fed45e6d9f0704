package dev.larch.node.persistent;

import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.json.JsonObject;
import dev.larch.node.tasks.RunningTask;
import dev.larch.node.tasks.TaskControl;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A task's view of one run of itself on this node. */
public interface TaskRun {
    JsonObject params();

    /** Parameters that no API shows, such as a remote server's password. */
    JsonObject secrets();

    /** The last checkpoint of any earlier run; null on the first. */
    @Nullable
    JsonObject checkpoint();

    /** Returns once the checkpoint is durable. It fails, and revokes the run, if the task has been moved. */
    void saveCheckpoint(JsonObject checkpoint);

    /** Whether the node is closing or the task has moved. The run is then cancelled too, and must leave things as they are. */
    boolean isRevoked();

    /** Call before each write: waits while the node is cut off from the master, and throws if the run is revoked. */
    void confirmAllocation();

    /** The run in the task API, to give it a status. */
    RunningTask task();

    TaskControl control();

    default Cancellation cancellation() {
        return task().scope().cancellation();
    }

    /** Waits for a while and for the end of any pause. Returns false, at once, when the run should stop. */
    default boolean sleep(Duration duration) {
        return control().sleep(duration, cancellation());
    }
}
