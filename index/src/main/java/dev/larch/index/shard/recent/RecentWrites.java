package dev.larch.index.shard.recent;

import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.index.shard.entry.DocumentWrite;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * The last write to each document that the real-time reader may not show yet. A reopen sets the current writes aside
 * and drops them when the new reader is in place, so whoever takes a {@link View} first and the reader second misses
 * nothing.
 *
 * <p>Two costs are only paid by shards that need them. Documents with generated ids are not recorded until somebody
 * asks for such an id, and the sources of large batches are not kept until somebody reads one.
 */
public final class RecentWrites {
    private static final int BYTES_PER_WRITE = 112;
    private static final int BYTES_PER_KEPT_SOURCE = 240;

    /** For how many reopens a need is assumed to last. */
    private static final int NEED_LASTS = 60;

    private volatile View view = new View(new Generation(), new Generation());
    private final AtomicInteger generatedIdsNeeded = new AtomicInteger();
    private final AtomicInteger sourcesNeeded = new AtomicInteger();

    /** The writes between two reopens. One thread adds to it. */
    public static final class Generation {
        private final WritesByKey writes = new WritesByKey();
        private volatile boolean incomplete;
        private volatile long earliestExpiry = DocumentExtras.NEVER;
        private final AtomicLong bytes = new AtomicLong();

        /** Returns the slot for {@link #shrink}. */
        public int put(BytesRef key, SequencedWrite write) {
            DocumentWrite retained = write.retained();
            int size = BYTES_PER_WRITE
                    + key.length
                    + (retained == null ? 0 : BYTES_PER_KEPT_SOURCE + retained.source().length);
            bytes.setRelease(bytes.getPlain() + size);
            return writes.put(key, write);
        }

        /** Any thread may call this once Lucene has the writes. A negative slot is one that was not recorded. */
        public void shrink(@Nullable SequencedWrite[] applied, int[] slots) {
            writes.shrink(applied, slots);
        }

        public void noteExpiry(long expiresAt) {
            if (expiresAt < earliestExpiry) {
                earliestExpiry = expiresAt;
            }
        }

        public void skipGeneratedId() {
            if (!incomplete) {
                incomplete = true;
            }
        }
    }

    /** The writes since the last reopen began, and those that it is still bringing into the reader. */
    public record View(Generation current, Generation setAside) {
        /** The last write that Lucene accepted, or null if the reader has the answer. */
        @Nullable
        public SequencedWrite find(BytesRef key) {
            SequencedWrite write = current.writes.get(key);
            if (write == null) {
                write = setAside.writes.get(key);
            }
            return write == null ? null : write.settle();
        }

        public long earliestExpiry() {
            return Math.min(current.earliestExpiry, setAside.earliestExpiry);
        }

        public boolean lacksGeneratedIds() {
            return current.incomplete || setAside.incomplete;
        }
    }

    public View view() {
        return view;
    }

    /** Called when nothing is being sequenced, and never while writes are set aside. */
    public void setAside() {
        view = new View(new Generation(), view.current());
    }

    public void dropSetAside() {
        view = new View(view.current(), new Generation());
        generatedIdsNeeded.updateAndGet(left -> Math.max(0, left - 1));
        sourcesNeeded.updateAndGet(left -> Math.max(0, left - 1));
    }

    public void needGeneratedIds() {
        generatedIdsNeeded.setRelease(NEED_LASTS);
    }

    public boolean recordsGeneratedIds() {
        return generatedIdsNeeded.get() > 0;
    }

    public void needSources() {
        sourcesNeeded.setRelease(NEED_LASTS);
    }

    public boolean keepsSources() {
        return sourcesNeeded.get() > 0;
    }

    public long bytes() {
        return view.current().bytes.get();
    }
}
