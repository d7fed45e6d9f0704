package dev.larch.index.mapping.value;

import java.io.IOException;
import java.util.Arrays;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefHash;

/** The terms of one field in one segment, turned round so that each document leads to its terms. Immutable. */
final class UninvertedField {
    private final BytesRefHash terms;
    private final int[] termOfOrdinal;
    private final int[] starts;
    private final int[] ordinals;

    private UninvertedField(BytesRefHash terms, int[] termOfOrdinal, int[] starts, int[] ordinals) {
        this.terms = terms;
        this.termOfOrdinal = termOfOrdinal;
        this.starts = starts;
        this.ordinals = ordinals;
    }

    /** What loading would take, before any of it is allocated. */
    static long estimateBytes(Terms indexed, int maxDoc) throws IOException {
        return 4 * (indexed.getSumDocFreq() + maxDoc) + 32 * Math.max(0, indexed.size());
    }

    static UninvertedField load(Terms indexed, int maxDoc, FielddataCache.TermView view) throws IOException {
        BytesRefHash terms = new BytesRefHash();
        int[] starts = new int[maxDoc + 2];
        int[] idOfTerm = new int[16];
        int count = 0;
        TermsEnum cursor = indexed.iterator();
        PostingsEnum postings = null;
        for (BytesRef term = cursor.next(); term != null; term = cursor.next()) {
            BytesRef value = view.valueOf(term, cursor.docFreq(), indexed.getDocCount());
            idOfTerm = ArrayUtil.grow(idOfTerm, count + 1);
            idOfTerm[count++] = value == null ? -1 : add(terms, value);
            if (value != null) {
                postings = cursor.postings(postings, PostingsEnum.NONE);
                while (postings.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
                    starts[postings.docID() + 2]++;
                }
            }
        }
        Arrays.parallelPrefix(starts, Math::addExact);
        int[] termOfOrdinal = Arrays.copyOf(terms.sort(), terms.size());
        int[] ordinalOfId = new int[termOfOrdinal.length];
        for (int ordinal = 0; ordinal < termOfOrdinal.length; ordinal++) {
            ordinalOfId[termOfOrdinal[ordinal]] = ordinal;
        }
        // Filling moves each document's cursor to its end, which is the start of the next: hence the offset of one.
        int[] ordinals = new int[starts[maxDoc + 1]];
        cursor = indexed.iterator();
        for (int index = 0; cursor.next() != null; index++) {
            if (idOfTerm[index] >= 0) {
                postings = cursor.postings(postings, PostingsEnum.NONE);
                while (postings.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
                    ordinals[starts[postings.docID() + 1]++] = ordinalOfId[idOfTerm[index]];
                }
            }
        }
        return new UninvertedField(terms, termOfOrdinal, starts, ordinals);
    }

    private static int add(BytesRefHash terms, BytesRef value) {
        int id = terms.add(value);
        return id < 0 ? -id - 1 : id;
    }

    long bytes() {
        return terms.ramBytesUsed() + 4L * (termOfOrdinal.length + starts.length + ordinals.length);
    }

    SortedSetDocValues open() {
        return new Reader();
    }

    private final class Reader extends RandomAccessOrdinals {
        private final BytesRef scratch = new BytesRef();
        private int next;

        Reader() {
            super(starts.length - 2);
        }

        @Override
        boolean moveTo(int doc) {
            next = starts[doc];
            return starts[doc + 1] > next;
        }

        @Override
        public long nextOrd() {
            return ordinals[next++];
        }

        @Override
        public int docValueCount() {
            return starts[docID() + 1] - starts[docID()];
        }

        @Override
        public BytesRef lookupOrd(long ordinal) {
            return terms.get(termOfOrdinal[(int) ordinal], scratch);
        }

        @Override
        public long getValueCount() {
            return termOfOrdinal.length;
        }
    }
}
