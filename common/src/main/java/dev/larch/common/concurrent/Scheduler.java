package dev.larch.common.concurrent;

import dev.larch.common.error.LarchException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadFactory;
import java.util.function.Supplier;

/**
 * Where a node gets its threads, and how it waits for time to pass. The cluster's code has no other way to do either, so a
 * test can run whole nodes on one thread under simulated time. Waiting without a timeout needs no scheduler. Thread-safe.
 */
public interface Scheduler extends Ticker {
    /** The JVM's threads and real time. */
    static Scheduler system() {
        return SystemScheduler.INSTANCE;
    }

    /** Makes cheap threads, for work that mostly waits. */
    ThreadFactory virtualThreads(String name);

    /** Makes daemon threads for work that computes or uses files. */
    ThreadFactory platformThreads(String name);

    /**
     * Runs each piece of work on a platform thread. A thread is started when all are busy, and ends when it has been idle for
     * a while. Work queues once there are as many as the limit.
     */
    ExecutorService threadsOnDemand(String name, int limit);

    /** Whether a library may start threads of its own. If not, it must do its background work on the thread that asks. */
    boolean allowsOtherThreads();

    /** Runs the action after the delay, unless the result is cancelled first. The action must not block. */
    Future<?> after(Duration delay, Runnable action);

    void sleep(Duration duration);

    /** Waits for the result, and throws its failure unwrapped. The future is left as it is after a timeout. */
    <T> T await(CompletableFuture<T> future, Duration timeout, Supplier<LarchException> onTimeout);

    /** Completes the future with the value unless it has completed within the timeout, and returns it. */
    <T> CompletableFuture<T> completeOnTimeout(CompletableFuture<T> future, T value, Duration timeout);

    /** Starts work that mostly waits on a thread of its own, which has no {@link RequestScope}. */
    default Thread start(String name, Runnable work) {
        Thread thread = virtualThreads(name).newThread(work);
        thread.start();
        return thread;
    }

    /** Waits for a while. Returns false, as soon as it is so, if the work has been cancelled. */
    default boolean sleep(Duration duration, Cancellation cancellation) {
        CompletableFuture<Boolean> woken = new CompletableFuture<>();
        Runnable stopListening = cancellation.onCancel(() -> woken.complete(true));
        Futures.await(completeOnTimeout(woken, true, duration));
        stopListening.run();
        return !cancellation.isCancelled();
    }
}
