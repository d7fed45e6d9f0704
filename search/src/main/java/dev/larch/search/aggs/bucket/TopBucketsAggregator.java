package dev.larch.search.aggs.bucket;

import dev.larch.search.aggs.core.AggregationRequest;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.values.CodeRange;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A keyed aggregator that returns only some buckets of each owner, and does costly work inside only for those. */
public abstract class TopBucketsAggregator<C extends TopBucketsAggregator.Choice> extends KeyedAggregator {
    private final Map<Integer, List<C>> chosen = new HashMap<>();

    /** A bucket to return, or {@link Aggregator#NO_OWNER} for a key that got no documents. */
    public interface Choice {
        int bucket();
    }

    /** A choice that needs nothing else remembered. */
    public record Plain(int bucket) implements Choice {}

    protected TopBucketsAggregator(AggregatorSite site, CodeRange range) throws IOException {
        super(site, range);
    }

    /** Whether an aggregation inside takes more than a few bytes for each bucket. */
    protected static boolean isCostly(AggregationRequest request) {
        return request.spec().shape() != AggregationSpec.Shape.SMALL_METRIC;
    }

    protected abstract List<C> choose(int owner) throws IOException;

    @Override
    public final void select(int[] owners) throws IOException {
        for (int owner : owners) {
            if (owner != NO_OWNER && !chosen.containsKey(owner)) {
                List<C> choices = choose(owner);
                memory.reserve(64 + 48L * choices.size());
                chosen.put(owner, choices);
            }
        }
        if (!inner.isEmpty()) {
            inner.select(chosen.values().stream()
                    .flatMap(List::stream)
                    .mapToInt(Choice::bucket)
                    .toArray());
        }
    }

    protected final List<C> chosen(int owner) {
        return chosen.getOrDefault(owner, List.of());
    }
}
