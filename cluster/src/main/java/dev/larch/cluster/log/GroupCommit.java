package dev.larch.cluster.log;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Syncs a log on a thread of its own, so that writers go on working meanwhile and all who arrive during one sync share
 * the next.
 */
final class GroupCommit {
    private final Executor threads;
    private final Runnable sync;
    private @Nullable CompletableFuture<Boolean> next;
    private boolean running;

    GroupCommit(Executor threads, Runnable sync) {
        this.threads = threads;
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
            threads.execute(this::drain);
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
