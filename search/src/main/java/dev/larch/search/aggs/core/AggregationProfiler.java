package dev.larch.search.aggs.core;

import dev.larch.common.text.Scalars;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.lucene.index.LeafReaderContext;
import org.jspecify.annotations.Nullable;

/** Times one aggregator, if the request asks for a profile. The times of a parent include those of its children. */
public final class AggregationProfiler {
    private final boolean enabled;
    private final String name;
    private final List<AggregationProfiler> children = new ArrayList<>();
    private final long[] nanos = new long[Phase.values().length];
    private final long[] counts = new long[nanos.length];
    private @Nullable Aggregator subject;

    /** The root, whose children are the aggregations of the top level. */
    public AggregationProfiler(boolean enabled) {
        this(enabled, "");
    }

    private AggregationProfiler(boolean enabled, String name) {
        this.enabled = enabled;
        this.name = name;
    }

    AggregationProfiler child(AggregationRequest request) {
        if (!enabled) {
            return this;
        }
        children.add(new AggregationProfiler(true, request.name()));
        return children.getLast();
    }

    Aggregator create(AggregatorSite site) throws IOException {
        if (!enabled) {
            return site.request().spec().create(site);
        }
        long start = System.nanoTime();
        subject = site.request().spec().create(site);
        note(Phase.INITIALIZE, start, 1);
        return new Timed(subject);
    }

    Aggregator unwrap(Aggregator aggregator) {
        return subject == null ? aggregator : subject;
    }

    public List<AggregationProfile> childProfiles() {
        return children.stream().map(AggregationProfiler::profile).toList();
    }

    private AggregationProfile profile() {
        Aggregator aggregator = Objects.requireNonNull(subject);
        Map<String, Long> breakdown = new LinkedHashMap<>();
        for (Phase phase : Phase.values()) {
            breakdown.put(Scalars.nameOf(phase), nanos[phase.ordinal()]);
            breakdown.put(Scalars.nameOf(phase) + "_count", counts[phase.ordinal()]);
        }
        String type = aggregator.getClass().getSimpleName();
        return new AggregationProfile(
                type, name, Arrays.stream(nanos).sum(), breakdown, aggregator.details(), childProfiles());
    }

    private void note(Phase phase, long start, int count) {
        nanos[phase.ordinal()] += System.nanoTime() - start;
        counts[phase.ordinal()] += count;
    }

    private enum Phase {
        INITIALIZE,
        BUILD_LEAF_COLLECTOR,
        COLLECT,
        POST_COLLECTION,
        BUILD_AGGREGATION,
        /** Always zero, since merging happens on the coordinating node; clients expect the field. */
        REDUCE
    }

    private final class Timed implements Aggregator {
        private final Aggregator delegate;

        Timed(Aggregator delegate) {
            this.delegate = delegate;
        }

        @Override
        public LeafAggregator forLeaf(LeafReaderContext leaf) throws IOException {
            long opened = System.nanoTime();
            LeafAggregator target = delegate.forLeaf(leaf);
            note(Phase.BUILD_LEAF_COLLECTOR, opened, 1);
            return new LeafAggregator() {
                @Override
                public void collect(DocBatch batch) throws IOException {
                    long start = System.nanoTime();
                    target.collect(batch);
                    note(Phase.COLLECT, start, batch.size);
                }

                @Override
                public void finishLeaf() throws IOException {
                    long start = System.nanoTime();
                    target.finishLeaf();
                    note(Phase.COLLECT, start, 0);
                }
            };
        }

        @Override
        public void finish() throws IOException {
            long start = System.nanoTime();
            delegate.finish();
            note(Phase.POST_COLLECTION, start, 1);
        }

        @Override
        public void select(int[] owners) throws IOException {
            long start = System.nanoTime();
            delegate.select(owners);
            note(Phase.BUILD_AGGREGATION, start, 0);
        }

        @Override
        public Partial build(int owner) throws IOException {
            long start = System.nanoTime();
            Partial partial = delegate.build(owner);
            note(Phase.BUILD_AGGREGATION, start, 1);
            return partial;
        }
    }
}
