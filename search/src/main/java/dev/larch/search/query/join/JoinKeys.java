package dev.larch.search.query.join;

import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.text.Scalars;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.internal.hppc.LongIntHashMap;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.DoubleValues;
import org.apache.lucene.search.DoubleValuesSource;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefHash;
import org.jspecify.annotations.Nullable;

/** The keys that the matches of a query have, each with its count and score. As a source, it scores by key. */
final class JoinKeys extends DoubleValuesSource {
    private final String field;
    private final JoinScore mode;
    private final BytesRefHash keys = new BytesRefHash();
    private int[] counts = new int[0];
    private float[] scores = new float[0];

    private JoinKeys(String field, JoinScore mode) {
        this.field = field;
        this.mode = mode;
    }

    static JoinKeys collect(IndexSearcher searcher, Query query, String field, JoinScore mode) throws IOException {
        JoinKeys collected = new JoinKeys(field, mode);
        Weight weight = searcher.createWeight(
                searcher.rewrite(query), mode == JoinScore.NONE ? ScoreMode.COMPLETE_NO_SCORES : ScoreMode.COMPLETE, 1);
        for (LeafReaderContext leaf : searcher.getLeafContexts()) {
            Scorer scorer = weight.scorer(leaf);
            if (scorer != null) {
                collected.collect(leaf.reader(), scorer);
            }
        }
        return collected;
    }

    private void collect(LeafReader reader, Scorer scorer) throws IOException {
        Cancellation cancellation = RequestScope.current().cancellation();
        SortedSetDocValues values = DocValues.getSortedSet(reader, field);
        Bits live = reader.getLiveDocs();
        LongIntHashMap slotOfOrdinal = new LongIntHashMap();
        DocIdSetIterator matches = scorer.iterator();
        for (int document = matches.nextDoc();
                document != DocIdSetIterator.NO_MORE_DOCS;
                document = matches.nextDoc()) {
            cancellation.throwIfCancelled();
            if ((live == null || live.get(document)) && values.advanceExact(document)) {
                long ordinal = values.nextOrd();
                int slot = slotOfOrdinal.getOrDefault(ordinal, -1);
                if (slot < 0) {
                    slot = slotOf(values.lookupOrd(ordinal));
                    slotOfOrdinal.put(ordinal, slot);
                }
                add(slot, mode == JoinScore.NONE ? 0 : scorer.score());
            }
        }
    }

    private int slotOf(BytesRef key) {
        int slot = keys.add(key);
        counts = ArrayUtil.grow(counts, keys.size());
        scores = ArrayUtil.grow(scores, keys.size());
        return slot < 0 ? -slot - 1 : slot;
    }

    private void add(int slot, float score) {
        boolean first = counts[slot]++ == 0;
        scores[slot] = switch (mode) {
            case MIN -> first ? score : Math.min(scores[slot], score);
            case MAX -> Math.max(scores[slot], score);
            case SUM, AVG, NONE -> scores[slot] + score;
        };
    }

    List<BytesRef> withCountBetween(int fewest, int most) {
        List<BytesRef> accepted = new ArrayList<>();
        for (int slot = 0; slot < keys.size(); slot++) {
            if (counts[slot] >= fewest && counts[slot] <= most) {
                accepted.add(keys.get(slot, new BytesRef()));
            }
        }
        return accepted;
    }

    @Override
    public DoubleValues getValues(LeafReaderContext leaf, DoubleValues unused) throws IOException {
        SortedSetDocValues values = DocValues.getSortedSet(leaf.reader(), field);
        return new DoubleValues() {
            private int slot;

            @Override
            public boolean advanceExact(int document) throws IOException {
                slot = values.advanceExact(document) ? keys.find(values.lookupOrd(values.nextOrd())) : -1;
                return slot >= 0;
            }

            @Override
            public double doubleValue() {
                return mode == JoinScore.AVG ? scores[slot] / counts[slot] : scores[slot];
            }
        };
    }

    @Override
    public boolean needsScores() {
        return false;
    }

    @Override
    public DoubleValuesSource rewrite(IndexSearcher searcher) {
        return this;
    }

    @Override
    public boolean isCacheable(LeafReaderContext leaf) {
        return false;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other;
    }

    @Override
    public int hashCode() {
        return System.identityHashCode(this);
    }

    @Override
    public String toString() {
        return Scalars.nameOf(mode) + " of the scores of the documents joined by [" + field + "]";
    }
}
