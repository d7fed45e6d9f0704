package dev.larch.search.aggs.histogram;

import dev.larch.common.error.ErrorCode;
import dev.larch.index.mapping.value.ValueKind;
import dev.larch.search.aggs.bucket.KeyedAggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.values.CodeRange;
import dev.larch.search.aggs.values.LeafValues;
import dev.larch.search.aggs.values.ValueBatch;
import dev.larch.search.aggs.values.ValuesSource;
import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;

/** Puts documents in the buckets that their values fall in, or that their ranges touch. */
abstract class HistogramAggregator extends KeyedAggregator {
    /** A range with an open end touches buckets without number. */
    private static final int MAX_BUCKETS_OF_ONE_RANGE = 1 << 18;

    protected final ValuesSource source;
    protected final CodeRange hard;
    private final Rounding rounding;
    private final CodeRange extended;
    private final ValueBatch ranges;

    /** The bounds are keys, both included. */
    HistogramAggregator(AggregatorSite site, ValuesSource source, Rounding rounding, CodeRange extended, CodeRange hard)
            throws IOException {
        super(site, CodeRange.UNKNOWN);
        this.source = source;
        this.rounding = rounding;
        this.extended = extended;
        this.hard = hard;
        this.ranges = new ValueBatch(memory);
    }

    /** Replaces each value by its key. */
    protected abstract void round(ValueBatch batch);

    /** The code, for the rounding, of one end of a range. */
    protected abstract long codeOf(double end);

    @Override
    protected final boolean expectsRuns() {
        return true;
    }

    @Override
    protected final LeafValues keys(LeafReaderContext leaf) throws IOException {
        LeafValues values = source.forLeaf(leaf);
        if (source.kind() == ValueKind.RANGE) {
            return values.expand(ranges, this::addTouched);
        }
        LeafValues keys = values.then(this::round);
        return hard.equals(CodeRange.UNKNOWN) ? keys : keys.then(batch -> batch.retain(hard::contains));
    }

    private void addTouched(int row, long code, ValueBatch keys) throws IOException {
        double[] ends = source.rangeEnds(code);
        long first = Math.max(hard.min(), rounding.round(codeOf(ends[0])));
        long last = Math.min(hard.max(), rounding.round(codeOf(ends[1])));
        int sizeBefore = keys.size;
        for (long key = first; key <= last; key = rounding.next(key)) {
            if (keys.size - sizeBefore == MAX_BUCKETS_OF_ONE_RANGE) {
                throw ErrorCode.TOO_MANY_BUCKETS.error(
                        "Trying to create too many buckets: one range touches more than [" + MAX_BUCKETS_OF_ONE_RANGE
                                + "] in [" + site.name() + "]. Set [hard_bounds] or a wider interval.");
            }
            keys.add(row, key);
        }
    }

    @Override
    public final Partial build(int owner) throws IOException {
        return new HistogramShare(buildAll(owner, Long::valueOf), inner.build(NO_OWNER), source.format(), extended);
    }
}
