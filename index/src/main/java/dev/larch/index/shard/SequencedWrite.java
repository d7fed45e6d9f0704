package dev.larch.index.shard;

import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.ParsedDocument;
import dev.larch.index.shard.entry.DocumentVersion;
import dev.larch.index.shard.entry.DocumentWrite;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * A write that has its numbers and may not have reached Lucene yet. Whoever needs it there first applies it: usually
 * its own batch, but also a later write or a read of the same document. That keeps the order for each id.
 */
final class SequencedWrite {
    private final BytesRef key;
    private final DocumentVersion numbers;
    private final @Nullable DocumentWrite retained;
    private volatile @Nullable Work work;
    private @Nullable SequencedWrite previous;
    private @Nullable LarchException failure;

    /**
     * What is only needed until the write is applied.
     *
     * @param replaces whether Lucene may hold a document with this key
     */
    record Work(
            DocumentIndexer indexer,
            DocumentWrite write,
            @Nullable ParsedDocument parsed,
            boolean replaces) {}

    SequencedWrite(BytesRef key, DocumentVersion numbers, Work work, @Nullable DocumentWrite retained) {
        this.key = key;
        this.numbers = numbers;
        this.work = work;
        this.retained = retained;
    }

    /** Names the write that still stands if this one fails. It must be called before others can see this one. */
    void follows(@Nullable SequencedWrite earlier) {
        previous = earlier;
    }

    void apply() {
        if (work == null) {
            return;
        }
        synchronized (this) {
            Work pending = work;
            if (pending != null) {
                failure = pending.indexer().apply(key, numbers, pending);
                previous = failure == null ? null : previous;
                work = null;
            }
        }
    }

    /** Applies the write, and returns it, or the one before it if Lucene refused it. */
    @Nullable
    SequencedWrite settle() {
        apply();
        return failure == null ? this : previous;
    }

    DocumentVersion numbers() {
        return numbers;
    }

    /** The write with its source, if that was kept for real-time reads. */
    @Nullable
    DocumentWrite retained() {
        return retained;
    }

    /** Valid once the write is applied. */
    @Nullable
    LarchException failure() {
        return failure;
    }
}
