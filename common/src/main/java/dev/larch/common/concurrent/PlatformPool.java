package dev.larch.common.concurrent;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.text.Scalars;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A fixed number of platform threads behind a bounded queue. */
final class PlatformPool extends ThreadPoolExecutor {
    private static final ThreadLocal<@Nullable PlatformPool> OWNER = new ThreadLocal<>();

    private final String name;
    private final int queueSize;
    private final LongAdder rejected = new LongAdder();

    PlatformPool(Pool pool, int size, int queueSize, Scheduler scheduler) {
        super(size, size, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(queueSize));
        this.name = Scalars.nameOf(pool);
        this.queueSize = queueSize;
        ThreadFactory threads = scheduler.platformThreads(name);
        setThreadFactory(work -> newWorker(threads, work));
        setRejectedExecutionHandler((_, _) -> reject());
    }

    private Thread newWorker(ThreadFactory threads, Runnable work) {
        Thread worker = threads.newThread(() -> {
            OWNER.set(this);
            work.run();
        });
        // The pool replaces the thread, so its death is not the node's.
        worker.setUncaughtExceptionHandler((thread, failure) ->
                LoggerFactory.getLogger(PlatformPool.class).error("{} has failed", thread.getName(), failure));
        return worker;
    }

    private void reject() {
        if (isShutdown()) {
            throw ErrorCode.NODE_CLOSED.error("the node is closing");
        }
        rejected.increment();
        throw ErrorCode.ES_REJECTED_EXECUTION.error(
                "rejected execution on the [" + name + "] pool: its queue of " + queueSize + " is full");
    }

    boolean ownsCurrentThread() {
        return OWNER.get() == this;
    }

    PoolStats stats() {
        return new PoolStats(
                name,
                getMaximumPoolSize(),
                queueSize,
                getPoolSize(),
                getActiveCount(),
                getQueue().size(),
                getLargestPoolSize(),
                getCompletedTaskCount(),
                rejected.sum());
    }
}
