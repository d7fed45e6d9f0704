package dev.larch.index.shard.recent;

import dev.larch.index.shard.indexing.DocumentIndexer;
import dev.larch.index.shard.indexing.PendingWrite;
import java.util.ArrayList;
import java.util.List;

/**
 * Neighbouring writes of one batch, which go to Lucene together and in order. Whoever needs one of them there first
 * applies them: usually their own batch, but also a later write or a read of the same document. That keeps the order
 * for each id.
 */
public final class WriteRun {
    public static final int MAX_WRITES = 128;

    private final DocumentIndexer indexer;
    private final List<PendingWrite> pending = new ArrayList<>();

    public WriteRun(DocumentIndexer indexer) {
        this.indexer = indexer;
    }

    public synchronized void add(PendingWrite write) {
        pending.add(write);
    }

    public synchronized void apply() {
        indexer.apply(pending);
        pending.clear();
    }
}
