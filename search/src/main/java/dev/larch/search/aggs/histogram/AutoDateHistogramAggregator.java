package dev.larch.search.aggs.histogram;

import dev.larch.search.aggs.bucket.KeyedAggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.OwnerSlots;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.values.CodeRange;
import dev.larch.search.aggs.values.LeafValues;
import dev.larch.search.aggs.values.ValuesSource;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;
import org.apache.lucene.index.LeafReaderContext;

/**
 * Counts each owner's documents by a unit that grows coarser as its dates spread. Buckets of a finer unit stay as they
 * are, since merging the shards' buckets joins them anyway.
 */
final class AutoDateHistogramAggregator extends KeyedAggregator {
    /** Months and days vary in length; a shard must never leave a unit that the merged result could still use. */
    private static final double LENGTH_MARGIN = 1.1;

    private final ValuesSource source;
    private final AutoDateHistogramSpec spec;
    private final Map<AutoInterval, DateRounder> rounders = new EnumMap<>(AutoInterval.class);
    private final OwnerSlots<Spread> spreads;

    AutoDateHistogramAggregator(AggregatorSite site, ValuesSource source, AutoDateHistogramSpec spec)
            throws IOException {
        super(site, CodeRange.UNKNOWN);
        this.source = source;
        this.spec = spec;
        this.spreads = new OwnerSlots<>(memory, 48, Spread::new);
    }

    @Override
    protected boolean expectsRuns() {
        return true;
    }

    @Override
    protected LeafValues keys(LeafReaderContext leaf) throws IOException {
        LeafValues dates = source.forLeaf(leaf);
        return (batch, into) -> {
            dates.read(batch, into);
            int[] owners = into.owners(batch);
            for (int entry = 0; entry < into.size; entry++) {
                spreads.get(owners[entry]).include(into.codes[entry]);
            }
            for (int entry = 0; entry < into.size; entry++) {
                into.codes[entry] = spreads.get(owners[entry]).rounder.round(into.codes[entry]);
            }
        };
    }

    private DateRounder rounderOf(AutoInterval interval) {
        return rounders.computeIfAbsent(interval, _ -> new DateRounder(spec.rounding(interval)));
    }

    @Override
    public Partial build(int owner) throws IOException {
        Spread spread = spreads.find(owner);
        return new AutoDateHistogramSpec.Share(
                new HistogramShare(
                        buildAll(owner, Long::valueOf), inner.build(NO_OWNER), source.format(), CodeRange.UNKNOWN),
                spread == null ? spec.minimum() : spread.interval);
    }

    private final class Spread {
        private long earliest = Long.MAX_VALUE;
        private long latest = Long.MIN_VALUE;
        private AutoInterval interval = spec.minimum();
        private DateRounder rounder = rounderOf(interval);

        void include(long millis) {
            if (millis >= earliest && millis <= latest) {
                return;
            }
            earliest = Math.min(earliest, millis);
            latest = Math.max(latest, millis);
            double length = ((double) latest - (double) earliest) / LENGTH_MARGIN;
            while (interval.overflows(length / (double) interval.unit().averageMillis(), spec.target())) {
                interval = interval.coarser();
                rounder = rounderOf(interval);
            }
        }
    }
}
