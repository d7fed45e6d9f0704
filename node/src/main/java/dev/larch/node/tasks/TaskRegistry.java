package dev.larch.node.tasks;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.Scheduler;
import java.time.Clock;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The tasks that run on this node. Starting one costs a map entry, so every request has one. */
public final class TaskRegistry {
    /** Numbers start at the clock times this, so a restart never reuses the id of a job or a stored result. */
    private static final long NUMBERS_PER_MILLISECOND = 1000;

    private final String nodeId;
    private final Clock clock;
    private final Scheduler scheduler;
    private final AtomicLong numbers;
    private final Map<TaskId, RunningTask> running = new ConcurrentHashMap<>();

    public TaskRegistry(String nodeId, Clock clock, Scheduler scheduler) {
        this.nodeId = nodeId;
        this.clock = clock;
        this.scheduler = scheduler;
        this.numbers = new AtomicLong(clock.millis() * NUMBERS_PER_MILLISECOND);
    }

    public String nodeId() {
        return nodeId;
    }

    Scheduler scheduler() {
        return scheduler;
    }

    public TaskId newId() {
        return new TaskId(nodeId, numbers.incrementAndGet());
    }

    /** Starts a task that shares the cancellation of {@code outer}, and is a child of its task if it has one. */
    public RunningTask start(RunningTask.Spec spec, RequestScope outer) {
        return start(newId(), spec, outer);
    }

    /** Starts a task under an id that was given out earlier, perhaps by another node. */
    public RunningTask start(TaskId id, RunningTask.Spec spec, RequestScope outer) {
        RunningTask task = new RunningTask(this, id, spec, outer, clock.millis());
        running.put(id, task);
        return task;
    }

    public @Nullable RunningTask find(TaskId id) {
        return running.get(id);
    }

    public Collection<RunningTask> all() {
        return Collections.unmodifiableCollection(running.values());
    }

    void remove(RunningTask task) {
        running.remove(task.id(), task);
    }
}
