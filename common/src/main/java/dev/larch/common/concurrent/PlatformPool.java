package dev.larch.common.concurrent;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.text.Scalars;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import org.slf4j.LoggerFactory;

/** A fixed number of platform threads behind a bounded queue. */
final class PlatformPool extends ThreadPoolExecutor {
    private final String name;
    private final int queueSize;
    private final LongAdder rejected = new LongAdder();

    PlatformPool(Pool pool, int size, int queueSize) {
        super(size, size, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(queueSize));
        this.name = Scalars.nameOf(pool);
        this.queueSize = queueSize;
        AtomicInteger count = new AtomicInteger();
        setThreadFactory(work -> new Worker(this, work, "larch-" + name + "-" + count.incrementAndGet()));
        setRejectedExecutionHandler((_, _) -> reject());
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
        return Thread.currentThread() instanceof Worker worker && worker.pool == this;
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

    private static final class Worker extends Thread {
        private final PlatformPool pool;

        Worker(PlatformPool pool, Runnable work, String name) {
            super(work, name);
            this.pool = pool;
            setDaemon(true);
            // The pool replaces the thread, so its death is not the node's.
            setUncaughtExceptionHandler(
                    (_, failure) -> LoggerFactory.getLogger(PlatformPool.class).error("{} has failed", name, failure));
        }
    }
}
