package dev.larch.search.aggs.values;

import dev.larch.common.error.LarchException;
import dev.larch.search.aggs.core.MemoryAccount;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefHash;

/** Numbers terms in the order they are met: for scripts, and for requests that ask not to build global ordinals. */
public final class HashedTerms implements TermDictionary {
    private static final int BYTES_PER_TERM = 24;

    private final MemoryAccount memory;
    private final BytesRefHash terms = new BytesRefHash();
    private final BytesRef first = new BytesRef();
    private final BytesRef second = new BytesRef();

    public HashedTerms(MemoryAccount memory) {
        this.memory = memory;
    }

    @Override
    public long codeOf(BytesRef term) {
        if (term.length > IndexWriter.MAX_TERM_LENGTH) {
            throw LarchException.illegalArgument("a value to aggregate on can be at most " + IndexWriter.MAX_TERM_LENGTH
                    + " bytes long, but one has " + term.length);
        }
        int code = terms.add(term);
        if (code < 0) {
            return -1 - code;
        }
        memory.reserve((long) BYTES_PER_TERM + term.length);
        return code;
    }

    @Override
    public BytesRef term(long code) {
        return terms.get((int) code, first);
    }

    @Override
    public int compare(long left, long right) {
        return terms.get((int) left, first).compareTo(terms.get((int) right, second));
    }

    @Override
    public long size() {
        return terms.size();
    }

    @Override
    public boolean isComplete() {
        return false;
    }

    /** Reads a segment's terms, looking each of them up once. */
    LeafValues leaf(SortedSetDocValues values) {
        int[] known = memory.grow(new int[0], values.getValueCount());
        LeafValues ordinals = DocValueReaders.ordinals(values);
        return (batch, into) -> {
            ordinals.read(batch, into);
            for (int entry = 0; entry < into.size; entry++) {
                int ordinal = (int) into.codes[entry];
                if (known[ordinal] == 0) {
                    known[ordinal] = (int) codeOf(values.lookupOrd(ordinal)) + 1;
                }
                into.codes[entry] = known[ordinal] - 1;
            }
            into.sortRows();
        };
    }
}
