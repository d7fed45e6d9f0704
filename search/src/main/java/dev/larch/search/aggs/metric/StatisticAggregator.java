package dev.larch.search.aggs.metric;

import dev.larch.index.mapping.value.ValueKind;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.LeafAggregator;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.result.Moments;
import dev.larch.search.aggs.values.IndexedMatches;
import dev.larch.search.aggs.values.ValueBatch;
import dev.larch.search.aggs.values.ValuesAggregator;
import dev.larch.search.aggs.values.ValuesSource;
import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;

/** Keeps, for each owner, those of the count, extremes and sums that a statistic needs. */
final class StatisticAggregator extends ValuesAggregator {
    private final AggregatorSite site;
    private final Statistic statistic;
    private final Sums sums;
    private final Sums squares;
    private long[] counts = new long[0];
    private double[] minimums = new double[0];
    private double[] maximums = new double[0];

    StatisticAggregator(AggregatorSite site, ValuesSource source, Statistic statistic) {
        super(site, source);
        this.site = site;
        this.statistic = statistic;
        this.sums = new Sums(memory);
        this.squares = new Sums(memory);
    }

    /** The points know the extremes of a whole segment. */
    @Override
    public LeafAggregator forLeaf(LeafReaderContext leaf) throws IOException {
        boolean extreme = statistic == Statistic.MIN || statistic == Statistic.MAX;
        IndexedMatches matches = extreme && IndexedMatches.coversSegment(site, leaf, source)
                ? IndexedMatches.find(site, leaf, source)
                : null;
        if (matches == null) {
            return super.forLeaf(leaf);
        }
        spread(
                new double[] {
                    (double) matches.range().min(), (double) matches.range().max()
                },
                new int[2],
                2,
                1);
        return LeafAggregator.NONE;
    }

    @Override
    protected void collect(ValueBatch batch, int[] owners, long ownerCount) {
        if (statistic.needsCount()) {
            count(owners, batch.size, ownerCount);
        }
        if (statistic.needsSum() && source.kind() == ValueKind.LONG) {
            sums.addWhole(batch.codes, owners, batch.size, ownerCount);
        } else if (statistic.needsSum()) {
            double[] numbers = batch.numbers(source.kind());
            for (int entry = 0; entry < batch.size; entry++) {
                sums.add(owners[entry], numbers[entry]);
            }
        }
        if (statistic.needsExtremes()) {
            spread(batch.numbers(source.kind()), owners, batch.size, ownerCount);
        }
    }

    private void count(int[] owners, int size, long ownerCount) {
        counts = memory.grow(counts, ownerCount);
        if (ownerCount == 1) {
            counts[0] += size;
            return;
        }
        for (int entry = 0; entry < size; entry++) {
            counts[owners[entry]]++;
        }
    }

    private void spread(double[] numbers, int[] owners, int size, long ownerCount) {
        minimums = memory.grow(minimums, ownerCount, Double.POSITIVE_INFINITY);
        maximums = memory.grow(maximums, ownerCount, Double.NEGATIVE_INFINITY);
        for (int entry = 0; entry < size; entry++) {
            int owner = owners[entry];
            if (numbers[entry] < minimums[owner]) {
                minimums[owner] = numbers[entry];
            }
            if (numbers[entry] > maximums[owner]) {
                maximums[owner] = numbers[entry];
            }
        }
        for (int entry = 0; statistic == Statistic.EXTENDED_STATS && entry < size; entry++) {
            squares.add(owners[entry], numbers[entry] * numbers[entry]);
        }
    }

    @Override
    public Partial build(int owner) {
        Moments moments = new Moments(
                owner < counts.length ? counts[owner] : 0,
                owner < minimums.length ? minimums[owner] : Double.POSITIVE_INFINITY,
                owner < maximums.length ? maximums[owner] : Double.NEGATIVE_INFINITY,
                sums.get(owner),
                squares.get(owner));
        return new StatisticSpec.Share(moments, source.format());
    }
}
