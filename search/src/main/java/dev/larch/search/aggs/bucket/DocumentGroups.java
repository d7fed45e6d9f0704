package dev.larch.search.aggs.bucket;

import dev.larch.search.aggs.core.DocBatch;
import dev.larch.search.aggs.core.LeafAggregator;
import dev.larch.search.aggs.core.MemoryAccount;
import java.io.IOException;

/** Gathers all the owners of a document, which may be spread over two batches, before passing it on. */
final class DocumentGroups implements LeafAggregator {
    private final MemoryAccount memory;
    private final Receiver receiver;
    private int[] owners = new int[0];
    private int ownerCount;
    private int doc = -1;
    private float score;

    /** Takes one document with its owners. */
    @FunctionalInterface
    interface Receiver {
        void accept(int doc, int[] owners, int ownerCount, float score) throws IOException;
    }

    DocumentGroups(MemoryAccount memory, Receiver receiver) {
        this.memory = memory;
        this.receiver = receiver;
    }

    @Override
    public void collect(DocBatch batch) throws IOException {
        for (int row = 0; row < batch.size; row++) {
            if (batch.docs[row] != doc) {
                finishLeaf();
                doc = batch.docs[row];
                score = batch.score(row);
            }
            owners = memory.grow(owners, ownerCount + 1L);
            owners[ownerCount++] = batch.buckets[row];
        }
    }

    @Override
    public void finishLeaf() throws IOException {
        if (ownerCount > 0) {
            receiver.accept(doc, owners, ownerCount, score);
            ownerCount = 0;
        }
    }
}
