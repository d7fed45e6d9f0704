package dev.larch.node.tasks;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.error.LarchException;
import dev.larch.common.text.Wildcards;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Answers the task API's calls for the tasks of this node, and shows calls from other nodes as child tasks. */
final class LocalTasks {
    /** Requests that wait for tasks would wait for themselves, or for each other. */
    private static final List<String> WAITERS = List.of("cluster:monitor/task*", "cluster:admin/tasks/cancel*");

    private final TaskRegistry registry;

    /** The tasks that a call has picked, as they were when it found them. */
    record Found(List<TaskInfo> tasks) {}

    /** Lists tasks; with a timeout, only once they have ended. */
    record Look(
            TaskFilter filter, boolean detailed, @Nullable Duration waitUpTo) implements Call<Found> {
        @Override
        public @Nullable String action() {
            return filter.id() == null ? "cluster:monitor/tasks/lists[n]" : null;
        }
    }

    /** Cancels tasks other than persistent ones, which are told through the cluster state; with a timeout, also waits for them to end. */
    record Cancel(
            TaskFilter filter, String reason, @Nullable Duration waitUpTo) implements Call<Found> {}

    /** Pauses, resumes or rethrottles a task. */
    record Steer(TaskFilter filter, TaskControl.Change change) implements Call<Found> {}

    private LocalTasks(TaskRegistry registry) {
        this.registry = registry;
    }

    static void serve(TaskRegistry registry, NodeCalls calls) {
        LocalTasks local = new LocalTasks(registry);
        calls.register(Look.class, Pool.VIRTUAL, local::look);
        calls.register(Cancel.class, Pool.VIRTUAL, local::cancel);
        calls.register(Steer.class, Pool.VIRTUAL, local::steer);
        calls.setTracker(local::track);
    }

    private <R> R track(Call<R> call, Supplier<R> work) {
        RunningTask.Spec spec = new RunningTask.Spec("direct", Objects.requireNonNull(call.action()), false, 0);
        try (RunningTask task = registry.start(spec, RequestScope.current())) {
            task.describe(call::description);
            return task.scope().call(work);
        }
    }

    private Found look(Look call) {
        List<RunningTask> tasks = pick(call.filter());
        awaitEnd(tasks, call.waitUpTo());
        return describe(tasks, call.detailed());
    }

    private Found cancel(Cancel call) {
        List<RunningTask> tasks = pick(call.filter()).stream()
                .filter(task -> !task.isPersistent())
                .toList();
        List<RunningTask> cancellable =
                tasks.stream().filter(RunningTask::isCancellable).toList();
        if (call.filter().id() != null && cancellable.size() < tasks.size()) {
            throw LarchException.illegalArgument("task [" + call.filter().id() + "] doesn't support cancellation");
        }
        Found found = describe(cancellable, false);
        cancellable.forEach(task -> task.scope().cancellation().cancel(call.reason()));
        awaitEnd(cancellable, call.waitUpTo());
        return found;
    }

    private Found steer(Steer call) {
        List<RunningTask> tasks = pick(call.filter());
        for (RunningTask task : tasks) {
            TaskControl control = task.control();
            if (control == null) {
                throw LarchException.illegalArgument("task [" + task.id() + "] cannot be paused or throttled"
                        + (task.parent() == null ? "" : "; try its parent [" + task.parent() + "]"));
            }
            control.set(call.change().applyTo(control.orders()));
        }
        return describe(tasks, true);
    }

    private List<RunningTask> pick(TaskFilter filter) {
        return registry.all().stream()
                .filter(task -> filter.matches(task.info(false)))
                .sorted(Comparator.comparingLong(task -> task.id().number()))
                .toList();
    }

    private void awaitEnd(List<RunningTask> tasks, @Nullable Duration timeout) {
        if (timeout == null) {
            return;
        }
        Scheduler scheduler = registry.scheduler();
        // A negative timeout has passed already.
        Deadline deadline = scheduler.deadline(timeout.isNegative() ? Duration.ZERO : timeout);
        for (RunningTask task : tasks) {
            if (!Wildcards.matchesAny(WAITERS, task.action())) {
                scheduler.await(task.ended(), deadline.remaining(), () -> TaskCalls.timedOut(task.id()));
            }
        }
    }

    private static Found describe(List<RunningTask> tasks, boolean detailed) {
        return new Found(tasks.stream().map(task -> task.info(detailed)).toList());
    }
}
