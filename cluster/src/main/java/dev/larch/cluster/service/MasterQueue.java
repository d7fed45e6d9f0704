package dev.larch.cluster.service;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.StateDiff;
import dev.larch.common.concurrent.EssentialThreads;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.unit.Durations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Runs changes of the cluster state one after another on the master. The changes that wait together share one round of
 * placement and one log entry; one that fails does not disturb the others.
 */
final class MasterQueue implements AutoCloseable {
    private static final int CAPACITY = 100_000;
    private static final int LARGEST_BATCH = 1_000;
    private static final Duration CLOSE_WAIT = Duration.ofSeconds(10);

    private final StateStore store;
    private final UnaryOperator<ClusterState> placement;
    private final BlockingQueue<Task> queue = new LinkedBlockingQueue<>(CAPACITY);
    private final AtomicLong inserted = new AtomicLong();
    private final Scheduler scheduler;
    private volatile CompletableFuture<Boolean> workerEnded = CompletableFuture.completedFuture(true);
    private volatile List<Task> running = List.of();
    private volatile boolean closed;

    MasterQueue(StateStore store, UnaryOperator<ClusterState> placement, Scheduler scheduler) {
        this.scheduler = scheduler;
        this.store = store;
        this.placement = placement;
    }

    void start(EssentialThreads essential) {
        CompletableFuture<Boolean> ended = new CompletableFuture<>();
        workerEnded = ended;
        Thread worker = scheduler.platformThreads("master").newThread(() -> {
            try {
                work();
            } finally {
                ended.complete(true);
            }
        });
        worker.setUncaughtExceptionHandler(essential);
        worker.start();
    }

    /** Waits until the change is committed. The timeout bounds only the time before it begins to run. */
    Commit run(String source, UnaryOperator<ClusterState> change, Duration timeout) {
        Task task = enqueue(source, change);
        CompletableFuture<Boolean> ended = task.result().handle((_, _) -> true);
        if (!Futures.await(scheduler.completeOnTimeout(ended, false, timeout)) && queue.remove(task)) {
            throw ErrorCode.PROCESS_CLUSTER_EVENT_TIMEOUT.error(
                    "failed to process cluster event (" + source + ") within " + Durations.format(timeout));
        }
        try {
            return Futures.await(task.result());
        } catch (RuntimeException failure) {
            throw LarchException.from(failure);
        }
    }

    private Task enqueue(String source, UnaryOperator<ClusterState> change) {
        Task task = new Task(
                inserted.incrementAndGet(),
                source,
                change,
                RequestScope.current(),
                scheduler.nanos(),
                new CompletableFuture<>());
        if (!queue.offer(task)) {
            throw ErrorCode.ES_REJECTED_EXECUTION.error("the master already has " + CAPACITY + " changes waiting");
        }
        if (closed && queue.remove(task)) {
            throw closing();
        }
        return task;
    }

    List<PendingChange> pending() {
        long now = scheduler.nanos();
        List<Task> executing = running;
        return Stream.concat(executing.stream(), queue.stream())
                .map(task -> new PendingChange(
                        task.order(),
                        task.source(),
                        executing.contains(task),
                        Duration.ofNanos(Math.max(0, now - task.queuedAt()))))
                .toList();
    }

    private void work() {
        while (!closed) {
            List<Task> batch = new ArrayList<>();
            try {
                batch.add(queue.take());
            } catch (InterruptedException _) {
                return;
            }
            queue.drainTo(batch, LARGEST_BATCH);
            running = batch;
            try {
                Commit commit = commit(batch);
                running = List.of();
                batch.forEach(task -> task.result().complete(commit));
            } catch (RuntimeException | StackOverflowError | AssertionError failure) {
                running = List.of();
                batch.forEach(task -> task.result().completeExceptionally(failure));
                if (EssentialThreads.isCausedByTheJvm(failure)) {
                    // The state's log is broken, and would refuse every later change.
                    throw failure;
                }
            } catch (Error fatal) {
                batch.forEach(task -> task.result().completeExceptionally(fatal));
                throw fatal;
            }
        }
    }

    private Commit commit(List<Task> batch) {
        if (closed) {
            throw closing();
        }
        ClusterState before = store.latest();
        ClusterState state = before;
        for (Task task : batch) {
            state = attempt(task, state);
        }
        ClusterState after = placement.apply(state).withVersion(before.version() + 1);
        assert after.indices().keySet().equals(after.routing().keySet())
                : "an index and its routing come and go together";
        StateDiff diff = StateDiff.between(before, after);
        if (diff.isEmpty()) {
            return new Commit(before.version(), CompletableFuture.completedFuture(true));
        }
        return new Commit(after.version(), store.commit(diff, after));
    }

    private static ClusterState attempt(Task task, ClusterState state) {
        try {
            return task.scope().call(() -> task.change().apply(state));
        } catch (RuntimeException | StackOverflowError failure) {
            task.result().completeExceptionally(failure);
            return state;
        } catch (OutOfMemoryError _) {
            // A change is a pure function, so nothing is left half done.
            task.result()
                    .completeExceptionally(
                            ErrorCode.CIRCUIT_BREAKING.error("the master has too little heap for the change"));
            return state;
        }
    }

    private static LarchException closing() {
        return ErrorCode.NODE_CLOSED.error("the node is closing");
    }

    @Override
    public void close() {
        // The worker is woken with a task, since an interrupt would close the file that it may be writing.
        CompletableFuture<Commit> unheard = new CompletableFuture<>();
        closed = true;
        queue.offer(new Task(0, "close", state -> state, RequestScope.current(), 0, unheard));
        scheduler.completeOnTimeout(workerEnded, false, CLOSE_WAIT).join();
        for (Task task = queue.poll(); task != null; task = queue.poll()) {
            task.result().completeExceptionally(closing());
        }
    }

    /** A committed version, and whether every node has applied it. */
    record Commit(long version, CompletableFuture<Boolean> acknowledged) {}

    private record Task(
            long order,
            String source,
            UnaryOperator<ClusterState> change,
            RequestScope scope,
            long queuedAt,
            CompletableFuture<Commit> result) {}
}
