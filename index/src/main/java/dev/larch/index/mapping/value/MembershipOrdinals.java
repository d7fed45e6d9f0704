package dev.larch.index.mapping.value;

import java.io.IOException;
import java.util.List;
import java.util.SortedMap;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.BytesRef;

/** Doc values made of sets of documents: a document's values are the names of the sets that hold it. */
public final class MembershipOrdinals extends RandomAccessOrdinals {
    private final List<BytesRef> names;
    private final List<DocIdSetIterator> sets;
    private final int[] ordinals;
    private int count;
    private int next;

    public MembershipOrdinals(SortedMap<BytesRef, DocIdSetIterator> setsByName, int maxDoc) {
        super(maxDoc);
        this.names = List.copyOf(setsByName.keySet());
        this.sets = List.copyOf(setsByName.values());
        this.ordinals = new int[names.size()];
    }

    @Override
    boolean moveTo(int target) throws IOException {
        count = 0;
        next = 0;
        for (int ordinal = 0; ordinal < ordinals.length; ordinal++) {
            DocIdSetIterator set = sets.get(ordinal);
            if ((set.docID() < target ? set.advance(target) : set.docID()) == target) {
                ordinals[count++] = ordinal;
            }
        }
        return count > 0;
    }

    @Override
    public long nextOrd() {
        return ordinals[next++];
    }

    @Override
    public int docValueCount() {
        return count;
    }

    @Override
    public BytesRef lookupOrd(long ordinal) {
        return names.get((int) ordinal);
    }

    @Override
    public long getValueCount() {
        return names.size();
    }
}
