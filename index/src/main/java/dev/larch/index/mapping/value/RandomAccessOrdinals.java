package dev.larch.index.mapping.value;

import java.io.IOException;
import org.apache.lucene.index.SortedSetDocValues;

/** The iteration that Lucene expects of doc values, over values that can be looked up for any document. */
abstract class RandomAccessOrdinals extends SortedSetDocValues {
    private final int maxDoc;
    private int doc = -1;

    RandomAccessOrdinals(int maxDoc) {
        this.maxDoc = maxDoc;
    }

    /** Prepares to read a document, and tells whether it has a value. */
    abstract boolean moveTo(int target) throws IOException;

    @Override
    public final boolean advanceExact(int target) throws IOException {
        doc = target;
        return moveTo(target);
    }

    @Override
    public final int docID() {
        return doc;
    }

    @Override
    public final int nextDoc() throws IOException {
        return advance(doc + 1);
    }

    @Override
    public final int advance(int target) throws IOException {
        for (doc = target; doc < maxDoc; doc++) {
            if (moveTo(doc)) {
                return doc;
            }
        }
        doc = NO_MORE_DOCS;
        return doc;
    }

    @Override
    public final long cost() {
        return maxDoc;
    }
}
