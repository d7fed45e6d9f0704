package dev.larch.cluster.disk;

import dev.larch.common.concurrent.Futures;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Platform threads for upkeep that waits for the disk. On a virtual thread a sync would hold one of the few carriers,
 * and with it the heartbeats. The threads are never interrupted, and end when idle.
 */
public final class DiskThreads implements AutoCloseable {
    private static final long IDLE_SECONDS = 5;

    private final ThreadPoolExecutor executor;

    public DiskThreads(String name, int size) {
        executor = new ThreadPoolExecutor(
                size,
                size,
                IDLE_SECONDS,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(),
                Thread.ofPlatform().name("larch-" + name + "-", 1).daemon().factory());
        executor.allowCoreThreadTimeOut(true);
    }

    /** Runs the work and waits for it. A platform thread runs it itself. */
    public <T> T call(Callable<T> work) {
        FutureTask<T> task = new FutureTask<>(work);
        if (Thread.currentThread().isVirtual()) {
            executor.execute(task);
        } else {
            task.run();
        }
        return Futures.await(task);
    }

    public void run(Runnable work) {
        call(Executors.callable(work, true));
    }

    public Executor executor() {
        return executor;
    }

    /** Lets idle threads end at once. Work that comes late still runs. */
    @Override
    public void close() {
        executor.setKeepAliveTime(1, TimeUnit.MILLISECONDS);
    }
}
