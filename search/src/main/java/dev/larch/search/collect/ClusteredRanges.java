package dev.larch.search.collect;

import java.io.IOException;
import org.apache.lucene.index.DocValuesSkipper;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexOrDocValuesQuery;
import org.apache.lucene.search.NumericDocValuesRangeQuery;
import org.apache.lucene.search.Query;

/**
 * Answers ranges from the skip index where documents lie in the order of the field, as logs do by time. Whole blocks
 * then match at a stroke, while points would list every match. Lucene decides between the two by cost alone, and so
 * never lets the skip index lead.
 */
public final class ClusteredRanges {
    /** How many documents may need a look at their value, beyond those that match by the block. */
    private static final int ALLOWANCE = 32_768;

    private ClusteredRanges() {}

    /** An equal query, or the same one if none of its ranges gains. It must be rewritten, and stays so. */
    public static Query preferSkipping(Query query, IndexReader reader) throws IOException {
        return QueryTrees.replaceLeaves(
                query,
                clause -> clause instanceof IndexOrDocValuesQuery either
                                && either.getRandomAccessQuery() instanceof NumericDocValuesRangeQuery range
                                && isClustered(range, reader)
                        ? range
                        : clause);
    }

    private static boolean isClustered(NumericDocValuesRangeQuery range, IndexReader reader) throws IOException {
        long inside = 0;
        long straddling = 0;
        for (LeafReaderContext leaf : reader.leaves()) {
            DocValuesSkipper blocks = leaf.reader().getDocValuesSkipper(range.getField());
            if (blocks == null) {
                continue;
            }
            blocks.advance(range.lowerValue(), range.upperValue());
            while (blocks.minDocID(0) != DocIdSetIterator.NO_MORE_DOCS) {
                if (blocks.minValue(0) >= range.lowerValue() && blocks.maxValue(0) <= range.upperValue()) {
                    inside += blocks.docCount(0);
                } else {
                    straddling += blocks.docCount(0);
                }
                if (straddling > inside + ALLOWANCE) {
                    return false;
                }
                blocks.advance(blocks.maxDocID(0) + 1);
                blocks.advance(range.lowerValue(), range.upperValue());
            }
        }
        return inside > 0;
    }
}
