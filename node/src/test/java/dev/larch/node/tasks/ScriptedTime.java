package dev.larch.node.tasks;

import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.error.LarchException;
import java.time.Duration;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadFactory;
import java.util.function.Supplier;

/** Time for one thread. It passes only while that thread waits, and what a test has planned happens on the way. */
public final class ScriptedTime implements Scheduler {
    private final Queue<Event> events = new PriorityQueue<>(Comparator.comparingLong(Event::atNanos));
    private long nanos;

    private record Event(long atNanos, Runnable action) {}

    public Duration elapsed() {
        return Duration.ofNanos(nanos);
    }

    @Override
    public long nanos() {
        return nanos;
    }

    @Override
    public Future<?> after(Duration delay, Runnable action) {
        FutureTask<Boolean> task = new FutureTask<>(action, true);
        events.add(new Event(nanos + delay.toNanos(), task));
        return task;
    }

    @Override
    public void sleep(Duration duration) {
        passTime(duration, new CompletableFuture<>());
    }

    @Override
    public <T> T await(CompletableFuture<T> future, Duration timeout, Supplier<LarchException> onTimeout) {
        passTime(timeout, future);
        if (!future.isDone()) {
            throw onTimeout.get();
        }
        return Futures.await(future);
    }

    @Override
    public <T> CompletableFuture<T> completeOnTimeout(CompletableFuture<T> future, T value, Duration timeout) {
        passTime(timeout, future);
        future.complete(value);
        return future;
    }

    private void passTime(Duration limit, CompletableFuture<?> until) {
        long end = nanos + limit.toNanos();
        while (!until.isDone() && !events.isEmpty() && events.element().atNanos() <= end) {
            Event event = events.remove();
            nanos = event.atNanos();
            event.action().run();
        }
        if (!until.isDone()) {
            nanos = end;
        }
    }

    @Override
    public boolean allowsOtherThreads() {
        return false;
    }

    @Override
    public ThreadFactory virtualThreads(String name) {
        throw new UnsupportedOperationException("scripted time has one thread");
    }

    @Override
    public ThreadFactory platformThreads(String name) {
        throw new UnsupportedOperationException("scripted time has one thread");
    }

    @Override
    public ExecutorService threadsOnDemand(String name, int limit) {
        throw new UnsupportedOperationException("scripted time has one thread");
    }
}
