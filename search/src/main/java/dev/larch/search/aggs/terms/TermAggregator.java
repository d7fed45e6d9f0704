package dev.larch.search.aggs.terms;

import dev.larch.search.aggs.bucket.TopBucketsAggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.LeafAggregator;
import dev.larch.search.aggs.values.IndexedMatches;
import dev.larch.search.aggs.values.LeafValues;
import dev.larch.search.aggs.values.ValuesSource;
import java.io.IOException;
import java.util.function.LongPredicate;
import org.apache.lucene.index.LeafReaderContext;
import org.jspecify.annotations.Nullable;

/** What the aggregators on terms share: a bucket for each value that passes the filter. */
abstract class TermAggregator<C extends TopBucketsAggregator.Choice> extends TopBucketsAggregator<C> {
    /** Up to so many buckets, work inside all of them costs less than recording the documents for later. */
    private static final int FEW_TERMS = 1000;

    protected final ValuesSource source;
    protected final @Nullable LongPredicate filter;

    TermAggregator(AggregatorSite site, ValuesSource source, TermFilter filter) throws IOException {
        super(site, source.range());
        this.source = source;
        this.filter = filter.isEmpty() ? null : filter.on(source, site);
    }

    /** Whether there may be far more terms than are returned. */
    protected final boolean hasManyTerms(int returned) {
        return source.range().span() > Math.max(FEW_TERMS, returned);
    }

    /** Whether the documents may be counted from the index, with nothing else to learn from them. */
    protected boolean needsOnlyCounts() {
        return inner.isEmpty();
    }

    @Override
    public LeafAggregator forLeaf(LeafReaderContext leaf) throws IOException {
        boolean counted = needsOnlyCounts()
                && IndexedMatches.coversSegment(site, leaf, source)
                && source.countTerms(leaf, (code, documents) -> {
                    if (filter == null || filter.test(code)) {
                        addCount(0, code, documents);
                    }
                });
        return counted ? LeafAggregator.NONE : super.forLeaf(leaf);
    }

    @Override
    protected LeafValues keys(LeafReaderContext leaf) throws IOException {
        LeafValues values = source.forLeaf(leaf);
        LongPredicate test = filter;
        return test == null ? values : values.then(batch -> batch.retain(test));
    }
}
