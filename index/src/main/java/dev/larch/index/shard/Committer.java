package dev.larch.index.shard;

import dev.larch.common.concurrent.Pool;
import dev.larch.index.shard.commit.CommitData;
import dev.larch.index.shard.commit.ShardFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.lucene.index.IndexWriter;
import org.jspecify.annotations.Nullable;

/** Makes Lucene commits that hold exactly the entries up to a log position, and asks for them when they are due. */
final class Committer {
    private static final Duration IDLE_FLUSH_AFTER = Duration.ofMinutes(5);

    private final Path folder;
    private final ShardParts parts;
    private final Sequencer sequencer;
    private final ReentrantLock committing = new ReentrantLock();
    private final AtomicLong uncommittedWrites = new AtomicLong();
    private final AtomicLong uncommittedBytes = new AtomicLong();
    private final AtomicBoolean flushRequested = new AtomicBoolean();
    private volatile long committedPosition;
    private volatile boolean hasCommit;
    private volatile Runnable flush = () -> {};
    private volatile @Nullable Future<?> idleTimer;
    private volatile boolean closed;

    Committer(Path folder, ShardParts parts, Sequencer sequencer, boolean hasCommit) {
        this.folder = folder;
        this.parts = parts;
        this.sequencer = sequencer;
        this.hasCommit = hasCommit;
        this.committedPosition = sequencer.position();
    }

    void onFlushNeeded(Runnable handler) {
        flush = handler;
    }

    /** Counts what an entry added to the log. */
    void logged(int writes, long bytes) {
        uncommittedWrites.addAndGet(writes);
        if (uncommittedBytes.addAndGet(bytes) > parts.schemas().published().flushThresholdBytes()) {
            requestFlush();
        }
        if (idleTimer == null) {
            watchForIdleness();
        }
    }

    private synchronized void watchForIdleness() {
        if (idleTimer == null && !closed) {
            long position = sequencer.position();
            idleTimer = parts.resources().pools().schedule(IDLE_FLUSH_AFTER, Pool.MANAGEMENT, () -> {
                idleTimer = null;
                if (sequencer.position() != position) {
                    watchForIdleness();
                } else if (position > committedPosition) {
                    requestFlush();
                }
            });
        }
    }

    void requestFlush() {
        if (flushRequested.compareAndSet(false, true)) {
            var _ = parts.resources().pools().schedule(Duration.ZERO, Pool.MANAGEMENT, () -> {
                try {
                    if (!closed) {
                        parts.counters().periodicFlushes.increment();
                        flush.run();
                    }
                } finally {
                    flushRequested.set(false);
                }
            });
        }
    }

    long commit() throws IOException {
        committing.lock();
        try {
            if (!hasCommit
                    || sequencer.position() > committedPosition
                    || parts.writer().hasUncommittedChanges()) {
                long start = System.nanoTime();
                commitExactly();
                parts.counters().flushes.add(1, start);
            }
            return committedPosition;
        } finally {
            committing.unlock();
        }
    }

    /**
     * Writes wait only while the last few buffered documents are written out, and not for the syncs: Lucene reads the
     * commit's user data between the two, and that is where they resume.
     */
    private void commitExactly() throws IOException {
        IndexWriter writer = parts.writer();
        parts.resources().flushBuffers(writer);
        writer.flush();
        sequencer.pause();
        try {
            CommitData state = sequencer.state();
            long writes = uncommittedWrites.get();
            long bytes = uncommittedBytes.get();
            Map<String, String> data = state.toMap();
            writer.setLiveCommitData(() -> {
                sequencer.resume();
                return data.entrySet().iterator();
            });
            writer.commit();
            committedPosition = state.position();
            if (!hasCommit) {
                ShardFiles.markCommitted(folder);
                hasCommit = true;
            }
            uncommittedWrites.addAndGet(-writes);
            uncommittedBytes.addAndGet(-bytes);
        } finally {
            sequencer.resume();
        }
    }

    boolean hasCommit() {
        return hasCommit;
    }

    long committedPosition() {
        return committedPosition;
    }

    long uncommittedWrites() {
        return uncommittedWrites.get();
    }

    long uncommittedBytes() {
        return uncommittedBytes.get();
    }

    synchronized void close() {
        closed = true;
        Future<?> timer = idleTimer;
        if (timer != null) {
            timer.cancel(false);
        }
    }
}
