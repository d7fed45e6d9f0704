package dev.larch.search.collect;

import dev.larch.search.hits.Total;
import dev.larch.search.scan.Matching;
import dev.larch.search.scan.SearchBudget;
import dev.larch.search.sort.Rank;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.DocValuesSkipIndexType;
import org.apache.lucene.index.DocValuesSkipper;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.LeafCollector;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.Scorable;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.FixedBitSet;
import org.jspecify.annotations.Nullable;

/**
 * Sorts by one whole-number field by visiting segments, and blocks of documents within them, best first, as their
 * skip index describes them. Lucene visits documents in order, which is the worst case for the commonest sort: newest
 * first over data that was written oldest first.
 */
public final class BlockOrderedSort {

    private final String field;
    private final boolean descending;
    private final BestLongs best;
    private int[] docs = new int[0];
    private long[] values = new long[0];
    private long total;
    private boolean countedAll = true;

    /** Documents from {@code start} up to {@code end}, none with a key above {@code bound}. */
    private record Block(LeafReaderContext leaf, int start, int end, long bound) {
        static final Comparator<Block> BEST_FIRST = (left, right) -> Long.compare(right.bound, left.bound);
    }

    public BlockOrderedSort(String field, boolean descending, int size) {
        this.field = field;
        this.descending = descending;
        this.best = new BestLongs(size);
    }

    /** It needs a skip index and one value per document, and a query whose matches are cheap to list in full. */
    public static boolean suits(IndexSearcher searcher, String field, Query query) throws IOException {
        for (LeafReaderContext leaf : searcher.getLeafContexts()) {
            LeafReader reader = leaf.reader();
            FieldInfo info = reader.getFieldInfos().fieldInfo(field);
            if (info == null
                    || info.docValuesSkipIndexType() == DocValuesSkipIndexType.NONE
                    || reader.getDocValuesSkipper(field).docCount() != reader.maxDoc()
                    || DocValues.unwrapSingleton(DocValues.getSortedNumeric(reader, field)) == null) {
                return false;
            }
        }
        return CountShortcut.isCheap(query);
    }

    /** Finds the best documents, and counts matches until there are more than {@code countLimit}. */
    public void run(IndexSearcher searcher, Query query, int countLimit, SearchBudget budget) throws IOException {
        Weight weight = searcher.createWeight(query, ScoreMode.COMPLETE_NO_SCORES, 1);
        List<Block> segments = new ArrayList<>();
        for (LeafReaderContext leaf : searcher.getLeafContexts()) {
            DocValuesSkipper skipper = leaf.reader().getDocValuesSkipper(field);
            segments.add(new Block(leaf, 0, leaf.reader().maxDoc(), bound(skipper.minValue(), skipper.maxValue())));
        }
        segments.sort(Block.BEST_FIRST);
        for (Block segment : segments) {
            if (segment.bound < best.floor() && total > countLimit) {
                countedAll = false;
                return;
            }
            MatchSet matches = new MatchSet(segment.end);
            if (query instanceof TermQuery) {
                matches.addAll(
                        weight.scorer(segment.leaf), segment.leaf.reader().getLiveDocs());
            } else {
                Matching.runLeaf(weight, segment.leaf, matches, budget);
            }
            total += matches.count;
            if (matches.bits != null && segment.bound >= best.floor()) {
                visitBlocks(segment.leaf, matches.bits);
            }
        }
    }

    public Total total() {
        return new Total(total, countedAll);
    }

    /** The best documents, best first. It can be asked once. */
    public List<Rank> ranks() {
        Rank[] ranks = new Rank[best.size()];
        for (int index = ranks.length - 1; index >= 0; index--) {
            ranks[index] = new Rank(best.worstDoc(), Float.NaN, List.of(key(best.worstKey())), null);
            best.dropWorst();
        }
        return Arrays.asList(ranks);
    }

    /** Turns a value into a key where higher is better, and back. */
    private long key(long value) {
        return descending ? value : ~value;
    }

    private long bound(long min, long max) {
        return key(descending ? max : min);
    }

    private void visitBlocks(LeafReaderContext leaf, FixedBitSet matches) throws IOException {
        DocValuesSkipper skipper = leaf.reader().getDocValuesSkipper(field);
        List<Block> blocks = new ArrayList<>();
        int doc = matches.nextSetBit(0);
        while (doc != DocIdSetIterator.NO_MORE_DOCS) {
            skipper.advance(doc);
            int end = skipper.maxDocID(0) + 1;
            blocks.add(new Block(leaf, doc, end, bound(skipper.minValue(0), skipper.maxValue(0))));
            doc = end < matches.length() ? matches.nextSetBit(end) : DocIdSetIterator.NO_MORE_DOCS;
        }
        blocks.sort(Block.BEST_FIRST);
        for (Block block : blocks) {
            if (block.bound < best.floor()) {
                return;
            }
            visit(block, matches);
        }
    }

    private void visit(Block block, FixedBitSet matches) throws IOException {
        NumericDocValues column = DocValues.unwrapSingleton(DocValues.getSortedNumeric(block.leaf.reader(), field));
        int count = matches.cardinality(block.start, block.end);
        if (docs.length < count) {
            docs = new int[count];
            values = new long[count];
        }
        matches.intoArray(block.start, block.end, 0, docs);
        column.longValues(count, docs, values, 0);
        // Starting at the better end spares the heap most of the documents of a block that is in order.
        boolean backwards = key(values[count - 1]) > key(values[0]);
        long floor = best.floor();
        for (int step = 0; step < count; step++) {
            int index = backwards ? count - 1 - step : step;
            long key = key(values[index]);
            if (key >= floor) {
                best.offer(key, block.leaf.docBase + docs[index]);
                floor = best.floor();
            }
        }
    }

    /** The matches of one segment. */
    private static final class MatchSet implements LeafCollector {
        private final int maxDoc;
        private @Nullable FixedBitSet bits;
        private int count;

        MatchSet(int maxDoc) {
            this.maxDoc = maxDoc;
        }

        private FixedBitSet bits() {
            if (bits == null) {
                bits = new FixedBitSet(maxDoc);
            }
            return bits;
        }

        /** Postings copy into a bit set faster than they can be collected. */
        void addAll(@Nullable Scorer postings, @Nullable Bits live) throws IOException {
            if (postings != null) {
                DocIdSetIterator iterator = postings.iterator();
                iterator.nextDoc();
                iterator.intoBitSet(maxDoc, bits(), 0);
                if (live != null) {
                    live.applyMask(bits(), 0);
                }
                count = bits().cardinality();
            }
        }

        @Override
        public void setScorer(Scorable scorer) {}

        @Override
        public void collect(int doc) {
            bits().set(doc);
            count++;
        }

        @Override
        public void collectRange(int min, int max) {
            bits().set(min, max);
            count += max - min;
        }
    }
}
