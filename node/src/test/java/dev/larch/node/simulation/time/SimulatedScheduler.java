package dev.larch.node.simulation.time;

import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.error.LarchException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** The threads and timers of one simulated process, which can be paused and killed. */
public final class SimulatedScheduler implements Scheduler {
    private final Timeline timeline;
    private final String name;
    private final boolean timersWait;
    private final List<SimulatedThread> held = new ArrayList<>();
    private final List<SimulatedThread> wantingMonitors = new ArrayList<>();

    /** As on a real machine, the ticker's readings mean nothing to another process, and may be negative. */
    private final long tickerOrigin;

    private boolean paused;
    private boolean killed;

    SimulatedScheduler(Timeline timeline, String name, boolean timersWait) {
        this.timersWait = timersWait;
        this.timeline = timeline;
        this.name = name;
        this.tickerOrigin = (name.hashCode() + timeline.now()) * 0x9E3779B97F4A7C15L >> 8;
    }

    public String name() {
        return name;
    }

    /** Stops all threads, as {@code kill -STOP} does. Time goes on. */
    public void pause() {
        paused = true;
    }

    public void resume() {
        paused = false;
        held.forEach(timeline::wake);
        held.clear();
    }

    public boolean isPaused() {
        return paused;
    }

    /** No thread of the process takes another step, and no {@code finally} runs. */
    public void kill() {
        killed = true;
        held.clear();
        wantingMonitors.clear();
    }

    public boolean isKilled() {
        return killed;
    }

    /** Never returns to a thread that has just killed its own process. */
    public void stopIfKilled() {
        while (killed) {
            Thread.interrupted();
            LockSupport.park();
        }
    }

    boolean admits(SimulatedThread thread) {
        if (paused && !killed) {
            held.add(thread);
        }
        return !paused && !killed;
    }

    /** Any step may have left a monitor, so those who want one try again. */
    void stepped(SimulatedThread thread, boolean wantsMonitor) {
        if (wantsMonitor) {
            wantingMonitors.add(thread);
        } else {
            wantingMonitors.forEach(timeline::wake);
            wantingMonitors.clear();
        }
    }

    @Override
    public long nanos() {
        return tickerOrigin + timeline.now();
    }

    @Override
    public ThreadFactory virtualThreads(String threadName) {
        return work -> timeline.newThread(this, threadName, work);
    }

    @Override
    public ThreadFactory platformThreads(String threadName) {
        return virtualThreads(threadName);
    }

    /** There is no limit, since work that a platform thread would do itself is handed on where every thread is virtual. */
    @Override
    public ExecutorService threadsOnDemand(String threadName, int limit) {
        return Executors.newThreadPerTaskExecutor(platformThreads(threadName));
    }

    @Override
    public boolean allowsOtherThreads() {
        return false;
    }

    @Override
    public Future<?> after(Duration delay, Runnable action) {
        FutureTask<Boolean> task = new FutureTask<>(action, true) {
            @Override
            protected void setException(Throwable failure) {
                super.setException(failure);
                timeline.fail("a timer of " + name + " failed", failure);
            }
        };
        timeline.after(delay, () -> {
            if (!timersWait) {
                task.run();
            } else if (!killed && !task.isCancelled()) {
                start("timer", task);
            }
        });
        return task;
    }

    @Override
    public void sleep(Duration duration) {
        Futures.await(alarm(duration));
    }

    /** Waits as a system call does, whether or not the thread is interrupted. */
    public void sleepUninterruptibly(Duration duration) {
        alarm(duration).join();
    }

    /** Nothing but the sleeper may depend on the result, since it completes outside the process. */
    private CompletableFuture<Boolean> alarm(Duration delay) {
        CompletableFuture<Boolean> rung = new CompletableFuture<>();
        timeline.after(delay, () -> rung.complete(true));
        return rung;
    }

    @Override
    public <T> T await(CompletableFuture<T> future, Duration timeout, Supplier<LarchException> onTimeout) {
        if (!future.isDone()) {
            CompletableFuture<Boolean> woken = alarm(timeout);
            future.whenComplete((_, _) -> woken.complete(true));
            Futures.await(woken);
        }
        if (!future.isDone()) {
            throw onTimeout.get();
        }
        return Futures.await(future);
    }

    @Override
    public <T> CompletableFuture<T> completeOnTimeout(CompletableFuture<T> future, T value, Duration timeout) {
        if (!future.isDone()) {
            Future<?> timer = after(timeout, () -> future.complete(value));
            future.whenComplete((_, _) -> timer.cancel(false));
        }
        return future;
    }
}
