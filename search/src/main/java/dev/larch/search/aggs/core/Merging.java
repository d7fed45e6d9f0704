package dev.larch.search.aggs.core;

import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.concurrent.RequestMemory;
import dev.larch.common.concurrent.RequestScope;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * Merges partials into a partial, which can be merged again or be finished by a {@link Reduction}. An instance stands
 * at one aggregation of the request. It changes none of the partials that it is given, since a cache may hold them.
 */
public final class Merging {
    private static final String LABEL = "<reduce_aggs>";
    private static final long BYTES_PER_SHARE = 72;

    private final AggregationLevel inner;
    private final boolean last;
    private final Cancellation cancellation;
    private final RequestMemory memory;

    private Merging(AggregationLevel inner, boolean last, Cancellation cancellation, RequestMemory memory) {
        this.inner = inner;
        this.last = last;
        this.cancellation = cancellation;
        this.memory = memory;
    }

    /** A merge that others will follow. It does all its work at once, so that what it was given becomes garbage. */
    public static Merging early(AggregationLevel top) {
        return new Merging(top, false, RequestScope.current().cancellation(), RequestMemory.current());
    }

    /** The merge before finishing. Most buckets are then dropped, so it merges inside one only when that is read. */
    public static Merging last(AggregationLevel top) {
        return new Merging(top, true, RequestScope.current().cancellation(), RequestMemory.current());
    }

    /** Whether the result will be held while more shards answer, so that it is worth some work to keep it small. */
    public boolean isEarly() {
        return !last;
    }

    /** Stands at one of the aggregations inside this one. */
    Merging at(int position) {
        return new Merging(inner.aggregations().get(position).inner(), last, cancellation, memory);
    }

    /** Counts what merging builds towards the memory of the request. */
    public void countBytes(long bytes) {
        memory.add(bytes, LABEL);
    }

    public void checkCancelled() {
        cancellation.throwIfCancelled();
    }

    /** Joins the buckets that have equal keys. The result is in the order of the keys, and the caller may change it. */
    public <S> List<PartialBucket> buckets(List<S> shares, Function<S, List<PartialBucket>> bucketsOf) {
        checkCancelled();
        List<PartialBucket> sorted = new ArrayList<>();
        for (S share : shares) {
            sorted.addAll(bucketsOf.apply(share));
        }
        countBytes(BYTES_PER_SHARE * sorted.size());
        sorted.sort(PartialBucket.BY_KEY);
        List<PartialBucket> merged = new ArrayList<>();
        int start = 0;
        while (start < sorted.size()) {
            PartialBucket first = sorted.get(start);
            int end = start + 1;
            while (end < sorted.size() && PartialBucket.BY_KEY.compare(first, sorted.get(end)) == 0) {
                end++;
            }
            merged.add(end == start + 1 ? first : bucket(first.key(), sorted.subList(start, end)));
            start = end;
        }
        return merged;
    }

    /** Joins one or more buckets, whatever their keys are. */
    public PartialBucket bucket(Object key, List<PartialBucket> shares) {
        long docCount = 0;
        List<List<Partial>> insides = new ArrayList<>(shares.size());
        for (PartialBucket share : shares) {
            docCount += share.docCount();
            insides.add(share.partials());
        }
        return new PartialBucket(key, docCount, inside(insides));
    }

    /** Merges the aggregations inside one bucket, given the partials that one or more shares have of them. */
    public List<Partial> inside(List<List<Partial>> shares) {
        assert !shares.isEmpty() : "nothing to merge";
        if (shares.size() == 1 || inner.aggregations().isEmpty()) {
            return shares.getFirst();
        }
        List<Partial> merged = new MergedWhenRead(shares);
        return last ? merged : List.copyOf(merged);
    }

    /** Keeps nothing that it has merged, since a sketch that was only read for an order is large and soon useless. */
    private final class MergedWhenRead extends AbstractList<Partial> {
        private final List<List<Partial>> shares;

        MergedWhenRead(List<List<Partial>> shares) {
            this.shares = shares;
        }

        @Override
        public Partial get(int position) {
            List<Partial> partials = new ArrayList<>(shares.size());
            for (List<Partial> share : shares) {
                assert share.size() == size() : "a bucket has a partial for each aggregation inside it";
                partials.add(share.get(position));
            }
            Partial merged = inner.aggregations().get(position).spec().merge(partials, at(position));
            assert merged.getClass() == partials.getFirst().getClass() : "merging gives what a shard gives";
            if (!last) {
                countBytes(merged.heapBytes());
            }
            return merged;
        }

        @Override
        public int size() {
            return inner.aggregations().size();
        }
    }
}
