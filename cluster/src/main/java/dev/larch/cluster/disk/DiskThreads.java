package dev.larch.cluster.disk;

import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Scheduler;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;

/**
 * Platform threads for upkeep that waits for the disk. On a virtual thread a sync would hold one of the few carriers,
 * and with it the heartbeats. The threads are never interrupted, and end when idle.
 */
public final class DiskThreads {
    private final Executor executor;

    public DiskThreads(Scheduler scheduler, String name, int size) {
        executor = scheduler.threadsOnDemand(name, size);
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
}
