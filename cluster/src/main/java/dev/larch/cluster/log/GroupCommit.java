package dev.larch.cluster.log;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Syncs a log on a thread of its own, so that writers go on working meanwhile and all who arrive during one sync share
 * the next.
 */
final class GroupCommit {
    /** At most one thread for each log that is being written; they end when idle. */
    private static final Executor THREADS = new ThreadPoolExecutor(
            0,
            Integer.MAX_VALUE,
            2,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            Thread.ofPlatform().name("larch-log-sync-", 1).daemon().factory());

    private final Runnable sync;
    private @Nullable CompletableFuture<Boolean> next;
    private boolean running;

    GroupCommit(Runnable sync) {
        this.sync = sync;
    }

    /** Completes after a sync that starts later than this call. */
    CompletableFuture<Boolean> request() {
        CompletableFuture<Boolean> group;
        boolean start;
        synchronized (this) {
            if (next == null) {
                next = new CompletableFuture<>();
            }
            group = next;
            start = !running;
            running = true;
        }
        if (start) {
            startDraining();
        }
        return group;
    }

    /** If the system has no thread to give, the caller syncs. Otherwise every later write would wait for ever. */
    private void startDraining() {
        try {
            THREADS.execute(this::drain);
        } catch (OutOfMemoryError _) {
            drain();
        }
    }

    private void drain() {
        for (CompletableFuture<Boolean> group = take(); group != null; group = take()) {
            try {
                sync.run();
                group.complete(true);
            } catch (RuntimeException | Error failure) {
                group.completeExceptionally(failure);
            }
        }
    }

    private synchronized @Nullable CompletableFuture<Boolean> take() {
        CompletableFuture<Boolean> group = next;
        next = null;
        running = group != null;
        return group;
    }
}
