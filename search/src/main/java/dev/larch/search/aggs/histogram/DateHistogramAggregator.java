package dev.larch.search.aggs.histogram;

import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.LeafAggregator;
import dev.larch.search.aggs.values.CodeRange;
import dev.larch.search.aggs.values.IndexedMatches;
import dev.larch.search.aggs.values.ValueBatch;
import dev.larch.search.aggs.values.ValuesSource;
import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;

/** Puts documents in buckets of time. */
final class DateHistogramAggregator extends HistogramAggregator {
    /** With fewer documents in a bucket, visiting them costs less than finding its boundary among the points. */
    private static final int MIN_DOCUMENTS_PER_BUCKET = 64;

    private final DateRounding rounding;
    private final DateRounder rounder;

    DateHistogramAggregator(
            AggregatorSite site, ValuesSource source, DateRounding rounding, CodeRange extended, CodeRange hard)
            throws IOException {
        super(site, source, rounding, extended, hard);
        this.rounding = rounding;
        this.rounder = new DateRounder(rounding);
    }

    @Override
    public LeafAggregator forLeaf(LeafReaderContext leaf) throws IOException {
        IndexedMatches matches = inner.isEmpty() ? IndexedMatches.find(site, leaf, source) : null;
        return matches != null && countFromIndex(matches) ? LeafAggregator.NONE : super.forLeaf(leaf);
    }

    /** Returns false, having counted nothing, if the buckets are too many for their documents. */
    private boolean countFromIndex(IndexedMatches matches) throws IOException {
        CodeRange range = matches.range();
        if (range.span() == 0) {
            return true;
        }
        long rank = matches.rankOfStart();
        long lastRank = matches.rankOfEnd();
        if (range.span() / rounding.fixedMillis() > (lastRank - rank) / MIN_DOCUMENTS_PER_BUCKET) {
            return false;
        }
        long key = rounding.round(range.min());
        while (rank < lastRank) {
            site.context().checkCancelled();
            long next = rounding.next(key);
            long nextRank = next > range.max() ? lastRank : matches.rankOf(next);
            if (nextRank > rank && hard.contains(key)) {
                addCount(0, key, nextRank - rank);
            }
            key = next;
            rank = nextRank;
        }
        return true;
    }

    @Override
    protected void round(ValueBatch batch) {
        rounder.roundAll(batch);
    }

    @Override
    protected long codeOf(double end) {
        return (long) end;
    }
}
