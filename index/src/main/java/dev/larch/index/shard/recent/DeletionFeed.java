package dev.larch.index.shard.recent;

import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** The keys that were deleted since a migration last asked. Every other change shows in the sequence numbers. */
public final class DeletionFeed {
    private static final int MAX_KEYS = 500_000;

    private volatile boolean wanted;
    private @Nullable List<BytesRef> keys;

    public void deleted(BytesRef key) {
        if (wanted) {
            synchronized (this) {
                if (keys != null && keys.size() < MAX_KEYS) {
                    keys.add(key);
                } else {
                    keys = null;
                }
            }
        }
    }

    /**
     * For a deletion by query. Repeating the query on the new index would not do: that may hold an older version of a
     * document, or one that was written after the query ran.
     */
    public synchronized void deletedUnknownKeys() {
        keys = null;
    }

    /** Returns null if the keys are not all known: at the first call, after too many, and after a deletion by query. */
    public synchronized @Nullable List<BytesRef> drain() {
        List<BytesRef> drained = keys;
        keys = new ArrayList<>();
        wanted = true;
        return drained;
    }

    public synchronized void stop() {
        wanted = false;
        keys = null;
    }
}
