package dev.larch.node.jobs.walk;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.index.mapping.field.MetaFields;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.FixedBitSet;

/**
 * The documents of one view of a shard that match a query, to be taken in {@code _seq_no} order. It keeps a bit for each
 * document and, for each block of them, the range of their numbers. Documents lie nearly in that order, so finding the
 * next ones touches few blocks. Immutable once built.
 */
final class MatchedDocuments {
    private static final int BLOCK_SIZE = 2048;

    private final FixedBitSet matches;
    private final List<Block> blocks = new ArrayList<>();
    private final long[] counts;
    private long highest = -1;

    /** A document by its number in the whole reader. */
    record Match(long seqNo, int document) {}

    /** {@code start} and {@code end} are numbers in the leaf. */
    private record Block(LeafReaderContext leaf, int start, int end, long lowest, long highest) {}

    /**
     * Runs the query. A document belongs to the slice that its number gives modulo their count, and is left out if it is
     * above the mark or not above the position of its slice.
     */
    MatchedDocuments(IndexSearcher searcher, Query query, long[] positions, long mark) throws IOException {
        matches = new FixedBitSet(searcher.getIndexReader().maxDoc());
        counts = new long[positions.length];
        Weight weight = searcher.createWeight(searcher.rewrite(query), ScoreMode.COMPLETE_NO_SCORES, 1);
        for (LeafReaderContext leaf : searcher.getIndexReader().leaves()) {
            Scorer scorer = weight.scorer(leaf);
            if (scorer != null) {
                collect(leaf, scorer.iterator(), positions, mark);
            }
        }
        blocks.sort(Comparator.comparingLong(Block::lowest));
    }

    private void collect(LeafReaderContext leaf, DocIdSetIterator hits, long[] positions, long mark)
            throws IOException {
        Bits live = leaf.reader().getLiveDocs();
        NumericDocValues numbers = DocValues.getNumeric(leaf.reader(), MetaFields.SEQ_NO);
        int document = hits.nextDoc();
        while (document != DocIdSetIterator.NO_MORE_DOCS) {
            RequestScope.current().cancellation().throwIfCancelled();
            int start = document;
            int end = (int) Math.min((long) start + BLOCK_SIZE, leaf.reader().maxDoc());
            LongSummaryStatistics range = new LongSummaryStatistics();
            for (; document < end; document = hits.nextDoc()) {
                if ((live == null || live.get(document)) && numbers.advanceExact(document)) {
                    long seqNo = numbers.longValue();
                    int slice = sliceOf(seqNo);
                    if (seqNo > positions[slice] && seqNo <= mark) {
                        matches.set(leaf.docBase + document);
                        counts[slice]++;
                        range.accept(seqNo);
                    }
                }
            }
            if (range.getCount() > 0) {
                blocks.add(new Block(leaf, start, end, range.getMin(), range.getMax()));
                highest = Math.max(highest, range.getMax());
            }
        }
    }

    /** How many documents each slice has. */
    long[] counts() {
        return counts.clone();
    }

    /** The highest number of any document; -1 if there is none. */
    long highest() {
        return highest;
    }

    /** The first documents of a slice above a position, in order. */
    List<Match> next(int slice, long position, int count) throws IOException {
        List<Match> found = new ArrayList<>();
        long bound = Long.MAX_VALUE;
        for (Block block : blocks) {
            if (block.lowest() > bound) {
                break;
            }
            if (block.highest() > position) {
                read(block, slice, position, bound, found);
            }
            if (found.size() >= (bound == Long.MAX_VALUE ? count : 2L * count)) {
                keepFirst(found, count);
                bound = found.getLast().seqNo();
            }
        }
        keepFirst(found, count);
        return found;
    }

    private void read(Block block, int slice, long above, long upTo, List<Match> found) throws IOException {
        NumericDocValues numbers = DocValues.getNumeric(block.leaf().reader(), MetaFields.SEQ_NO);
        int base = block.leaf().docBase;
        for (int document = block.start(); document < block.end(); document++) {
            if (matches.get(base + document) && numbers.advanceExact(document)) {
                long seqNo = numbers.longValue();
                if (seqNo > above && seqNo <= upTo && sliceOf(seqNo) == slice) {
                    found.add(new Match(seqNo, base + document));
                }
            }
        }
    }

    private static void keepFirst(List<Match> found, int count) {
        found.sort(Comparator.comparingLong(Match::seqNo));
        found.subList(Math.min(count, found.size()), found.size()).clear();
    }

    private int sliceOf(long seqNo) {
        return (int) (seqNo % counts.length);
    }
}
