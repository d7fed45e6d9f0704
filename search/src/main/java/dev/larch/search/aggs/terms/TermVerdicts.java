package dev.larch.search.aggs.terms;

import dev.larch.search.aggs.values.TermDictionary;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.apache.lucene.util.BytesRef;

/** Tests terms by their codes, each once, and neighbours together since a dictionary reads fastest in order. */
final class TermVerdicts implements LongPredicate {
    private static final int BLOCK = 64;

    private final TermDictionary terms;
    private final Predicate<BytesRef> test;
    private final java.util.BitSet tested = new java.util.BitSet();
    private final java.util.BitSet passed = new java.util.BitSet();

    TermVerdicts(TermDictionary terms, Predicate<BytesRef> test) {
        this.terms = terms;
        this.test = test;
    }

    @Override
    public boolean test(long code) {
        if (!tested.get((int) code)) {
            int start = tested.nextClearBit((int) code / BLOCK * BLOCK);
            testAll(start, (int) Math.min(terms.size(), (code / BLOCK + 1) * BLOCK));
        }
        return passed.get((int) code);
    }

    private void testAll(int start, int end) {
        try {
            for (int code = start; code < end; code++) {
                passed.set(code, test.test(terms.term(code)));
            }
            tested.set(start, end);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
