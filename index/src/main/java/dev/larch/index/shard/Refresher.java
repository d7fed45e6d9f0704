package dev.larch.index.shard;

import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.LarchException;
import dev.larch.index.shard.definition.ShardSchema;
import dev.larch.index.shard.definition.ShardSettings;
import dev.larch.index.shard.readers.ReaderState;
import dev.larch.index.shard.readers.Readers;
import dev.larch.index.shard.readers.ShardSearcher;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.lucene.store.AlreadyClosedException;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a shard's readers are reopened. A write sets a timer, so an idle shard costs nothing. A shard that nobody
 * is searching lets the timer pass, and refreshes when the next search arrives.
 */
final class Refresher {

    private final ShardParts parts;
    private final Sequencer sequencer;
    private final ReentrantLock reopening = new ReentrantLock();

    private volatile long visiblePosition;
    private volatile long realtimePosition;
    private volatile @Nullable Future<?> timer;
    private volatile boolean overdue;
    private volatile boolean searched;
    private volatile long lastSearchNanos;
    private CompletableFuture<Boolean> nextRefresh = new CompletableFuture<>();
    private int waiting;
    private boolean closed;

    Refresher(ShardParts parts, Sequencer sequencer) {
        this.parts = parts;
        this.sequencer = sequencer;

        this.visiblePosition = sequencer.position();
        this.realtimePosition = sequencer.position();
    }

    /** Brings every sequenced write into the real-time reader, and shows it to searches too if {@code publish}. */
    void reopen(boolean publish) {
        ReaderState shown = null;
        reopening.lock();
        CompletableFuture<Boolean> waiters = publish ? takeWaiters() : null;
        try {
            long start = System.nanoTime();
            long position = sequencer.position();
            sequencer.setRecentWritesAside();
            parts.resources().flushBuffers(parts.writer());
            parts.readers().reopen(parts.schemas().era());
            parts.recent().dropSetAside();
            realtimePosition = position;
            parts.counters().refreshes.add(1, start);
            if (waiters != null) {
                shown = parts.readers().publish() ? parts.readers().acquireVisible() : null;
                visiblePosition = position;
                overdue = false;
                parts.counters().externalRefreshes.add(1, start);
                waiters.complete(false);
            }
        } catch (IOException | RuntimeException failure) {
            parts.health().fail(failure);
            LarchException error = failure instanceof AlreadyClosedException
                    ? Readers.closedError(parts.id())
                    : LarchException.from(failure);
            if (waiters != null) {
                waiters.completeExceptionally(error);
            }
            throw error;
        } finally {
            reopening.unlock();
        }
        if (publish && isStale()) {
            changed();
        }
        if (shown != null) {
            try (ShardSearcher view = new ShardSearcher(parts.id(), shown)) {
                parts.resources().refreshed(view);
            }
        }
    }

    /** Keeps other threads from reopening until {@link #allowReopens}. */
    void holdReopens() {
        reopening.lock();
    }

    void allowReopens() {
        reopening.unlock();
    }

    private synchronized CompletableFuture<Boolean> takeWaiters() {
        CompletableFuture<Boolean> waiters = nextRefresh;
        nextRefresh = new CompletableFuture<>();
        waiting = 0;
        cancelTimer();
        return waiters;
    }

    boolean isRealtimeBehind() {
        return sequencer.position() > realtimePosition;
    }

    private boolean isStale() {
        return sequencer.position() > visiblePosition;
    }

    /** Called after anything that a refresh would show. */
    void changed() {
        if (timer == null && !overdue) {
            startTimer();
        }
    }

    private synchronized void startTimer() {
        Duration interval = parts.schemas().published().refreshInterval();
        if (timer == null && !closed && interval.isPositive()) {
            timer = parts.resources().pools().schedule(interval, Pool.MANAGEMENT, this::onTimer);
        }
    }

    private synchronized void cancelTimer() {
        Future<?> running = timer;
        timer = null;
        if (running != null) {
            running.cancel(false);
        }
    }

    /** A merge leaves files behind that only a reopen lets go of. */
    void merged() {
        startTimer();
    }

    synchronized void intervalChanged() {
        cancelTimer();
        if (isStale()) {
            startTimer();
        }
    }

    private void onTimer() {
        synchronized (this) {
            timer = null;
            if (closed) {
                return;
            }
            if (waiting == 0 && isStale() && isSearchIdle()) {
                overdue = true;
                return;
            }
        }
        reopen(true);
    }

    private boolean isSearchIdle() {
        ShardSchema schema = parts.schemas().published();
        return !schema.refreshesWhenIdle()
                && (!searched || parts.resources().scheduler().nanos() - lastSearchNanos > schema.idleAfterNanos());
    }

    /** Called before each search. */
    void searching() {
        lastSearchNanos = parts.resources().scheduler().nanos();
        if (!searched) {
            searched = true;
        }
        catchUp();
    }

    /** Does the refresh that was put off, if there is one. */
    void catchUp() {
        if (overdue) {
            reopening.lock();
            try {
                if (overdue) {
                    reopen(true);
                }
            } finally {
                reopening.unlock();
            }
        }
    }

    /** Completes when all that is sequenced now is searchable, with true if a refresh had to be forced for that. */
    CompletableFuture<Boolean> whenVisible() {
        long position = sequencer.position();
        reopening.lock();
        try {
            if (visiblePosition >= position) {
                return CompletableFuture.completedFuture(false);
            }
            int limit = ShardSettings.MAX_REFRESH_LISTENERS.get(
                    parts.schemas().published().schema().settings());
            synchronized (this) {
                if (waiting < limit && !closed) {
                    waiting++;
                    startTimer();
                    return nextRefresh;
                }
            }
            reopen(true);
            return CompletableFuture.completedFuture(true);
        } finally {
            reopening.unlock();
        }
    }

    synchronized int waiting() {
        return waiting;
    }

    void close() {
        synchronized (this) {
            closed = true;
        }
        reopening.lock();
        try {
            takeWaiters().completeExceptionally(Readers.closedError(parts.id()));
            parts.readers().close();
        } finally {
            reopening.unlock();
        }
    }
}
