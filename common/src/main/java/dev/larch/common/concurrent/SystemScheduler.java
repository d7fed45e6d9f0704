package dev.larch.common.concurrent;

import dev.larch.common.error.LarchException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** The JVM's threads and real time. The nodes of a JVM share its one timer thread, which ends when nothing is due. */
final class SystemScheduler implements Scheduler {
    static final SystemScheduler INSTANCE = new SystemScheduler();

    private static final long IDLE_SECONDS = 2;

    private final ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, platformThreads("timer"));

    private SystemScheduler() {
        timer.setRemoveOnCancelPolicy(true);
        timer.setKeepAliveTime(IDLE_SECONDS, TimeUnit.SECONDS);
        timer.allowCoreThreadTimeOut(true);
    }

    @Override
    public long nanos() {
        return System.nanoTime();
    }

    @Override
    public ThreadFactory virtualThreads(String name) {
        return Thread.ofVirtual().name("larch-" + name).factory();
    }

    @Override
    public ThreadFactory platformThreads(String name) {
        return Thread.ofPlatform().name("larch-" + name + "-", 1).daemon().factory();
    }

    @Override
    public ExecutorService threadsOnDemand(String name, int limit) {
        if (limit == Integer.MAX_VALUE) {
            return new ThreadPoolExecutor(
                    0, limit, IDLE_SECONDS, TimeUnit.SECONDS, new SynchronousQueue<>(), platformThreads(name));
        }
        ThreadPoolExecutor threads = new ThreadPoolExecutor(
                limit, limit, IDLE_SECONDS, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), platformThreads(name));
        threads.allowCoreThreadTimeOut(true);
        return threads;
    }

    @Override
    public boolean allowsOtherThreads() {
        return true;
    }

    @Override
    public Future<?> after(Duration delay, Runnable action) {
        return timer.schedule(action, TimeUnit.NANOSECONDS.convert(delay), TimeUnit.NANOSECONDS);
    }

    @Override
    public void sleep(Duration duration) {
        Futures.sleep(duration);
    }

    @Override
    public <T> T await(CompletableFuture<T> future, Duration timeout, Supplier<LarchException> onTimeout) {
        return Futures.await(future, timeout, onTimeout);
    }

    @Override
    public <T> CompletableFuture<T> completeOnTimeout(CompletableFuture<T> future, T value, Duration timeout) {
        return future.completeOnTimeout(value, TimeUnit.NANOSECONDS.convert(timeout), TimeUnit.NANOSECONDS);
    }
}
