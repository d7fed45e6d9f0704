package dev.larch.search.aggs.histogram;

import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.values.CodeRange;
import dev.larch.search.aggs.values.ValueBatch;
import dev.larch.search.aggs.values.ValuesSource;
import java.io.IOException;

/** Puts documents in buckets of time. */
final class DateHistogramAggregator extends HistogramAggregator {
    private final DateRounder rounder;

    DateHistogramAggregator(
            AggregatorSite site, ValuesSource source, DateRounding rounding, CodeRange extended, CodeRange hard)
            throws IOException {
        super(site, source, rounding, extended, hard);
        this.rounder = new DateRounder(rounding);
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
