package dev.larch.search.aggs.core;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** The aggregators of one level, which get the same documents. */
public final class SubAggregators {
    private static final long BYTES_PER_BUCKET = 72;
    private static final long BYTES_PER_KEY = 40;

    private final AggregationContext context;
    private final AggregationLevel level;
    private final List<Aggregator> aggregators = new ArrayList<>();
    private final List<AggregationProfiler> profilers = new ArrayList<>();
    private final List<Aggregator> immediate = new ArrayList<>();
    private @Nullable DeferredAggregators deferred;
    private @Nullable DocBatch outgoing;

    private SubAggregators(AggregationContext context, AggregationLevel level) {
        this.context = context;
        this.level = level;
    }

    /** The aggregators of the top level. */
    public static SubAggregators top(AggregationContext context, AggregationLevel level, AggregationProfiler profiler)
            throws IOException {
        return new SubAggregators(context, level)
                .populate(request -> new AggregatorSite(context, request, true, null, true, profiler.child(request)));
    }

    static SubAggregators create(AggregatorSite parent, boolean singleOwner, @Nullable String nestedPath)
            throws IOException {
        return new SubAggregators(parent.context(), parent.request().inner())
                .populate(request -> new AggregatorSite(
                        parent.context(),
                        request,
                        singleOwner,
                        nestedPath,
                        false,
                        parent.profiler().child(request)));
    }

    private SubAggregators populate(Function<AggregationRequest, AggregatorSite> sites) throws IOException {
        for (AggregationRequest request : level.aggregations()) {
            AggregatorSite site = sites.apply(request);
            aggregators.add(site.profiler().create(site));
            profilers.add(site.profiler());
        }
        immediate.addAll(aggregators);
        return this;
    }

    public AggregationLevel level() {
        return level;
    }

    public boolean isEmpty() {
        return aggregators.isEmpty();
    }

    /** The aggregator at a position of the level, without any wrapper that times it. */
    public Aggregator get(int position) {
        return profilers.get(position).unwrap(aggregators.get(position));
    }

    /**
     * Puts off the chosen aggregators until {@link #select} tells which buckets are wanted. That trades a few bytes for
     * each document against their state for each bucket.
     */
    public void defer(Predicate<AggregationRequest> chosen) {
        List<Aggregator> later = new ArrayList<>();
        for (int position = 0; position < aggregators.size(); position++) {
            if (chosen.test(level.aggregations().get(position))) {
                later.add(aggregators.get(position));
            }
        }
        if (!later.isEmpty()) {
            immediate.removeAll(later);
            deferred = new DeferredAggregators(context, later);
        }
    }

    public BatchSink forLeaf(LeafReaderContext leaf) throws IOException {
        List<LeafAggregator> targets = new ArrayList<>();
        for (Aggregator aggregator : immediate) {
            targets.add(aggregator.forLeaf(leaf));
        }
        if (deferred != null) {
            targets.add(deferred.recorder(leaf));
        }
        targets.removeIf(target -> target == LeafAggregator.NONE);
        if (outgoing == null) {
            outgoing = isEmpty() ? new DocBatch(1, false) : context.newBatch();
        }
        outgoing.clear();
        return new BatchSink(context, targets, outgoing);
    }

    public void finish() throws IOException {
        for (Aggregator aggregator : immediate) {
            aggregator.finish();
        }
    }

    public void select(int[] buckets) throws IOException {
        if (deferred != null) {
            deferred.replay(buckets);
        }
        for (Aggregator aggregator : immediate) {
            aggregator.select(buckets);
        }
    }

    public List<Partial> build(int bucket) throws IOException {
        List<Partial> partials = new ArrayList<>(aggregators.size());
        for (Aggregator aggregator : aggregators) {
            int owner = deferred != null && deferred.contains(aggregator) ? deferred.ownerOf(bucket) : bucket;
            Partial partial = aggregator.build(owner);
            context.memory().keep(partial.heapBytes());
            partials.add(partial);
        }
        return partials;
    }

    /** Builds a selected bucket, and accounts for the heap that it takes until it is sent. */
    public PartialBucket bucket(Object key, long docCount, int bucket) throws IOException {
        context.checkCancelled();
        context.memory().keep(BYTES_PER_BUCKET + bytesOfKey(key));
        return new PartialBucket(key, docCount, isEmpty() ? List.of() : build(bucket));
    }

    private static long bytesOfKey(Object key) {
        return switch (key) {
            case BytesRef term -> BYTES_PER_KEY + term.length;
            case String text -> BYTES_PER_KEY + text.length();
            case List<?> parts -> {
                long bytes = BYTES_PER_KEY;
                for (Object part : parts) {
                    bytes += part == null ? 0 : bytesOfKey(part);
                }
                yield bytes;
            }
            default -> 2 * Long.BYTES;
        };
    }
}
