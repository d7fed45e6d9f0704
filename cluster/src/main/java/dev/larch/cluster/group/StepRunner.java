package dev.larch.cluster.group;

import dev.larch.cluster.disk.DiskThreads;
import dev.larch.common.concurrent.Scheduler;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** Runs the heavy steps of all replicated logs on a node, in the order in which they come. */
final class StepRunner {
    private static final int CORES = Runtime.getRuntime().availableProcessors();

    private final DiskThreads threads;

    /** An entry is decoded before it waits here, so the wait is bounded to bound the memory. */
    private final Semaphore room = new Semaphore(Math.max(2, CORES) * 8);

    StepRunner(Scheduler scheduler) {
        threads = new DiskThreads(scheduler, "apply", Math.max(2, CORES));
    }

    /** Blocks while too many steps are waiting. */
    <R> CompletableFuture<R> run(Supplier<R> step) {
        room.acquireUninterruptibly();
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return step.get();
                    } finally {
                        room.release();
                    }
                },
                threads.executor());
    }
}
