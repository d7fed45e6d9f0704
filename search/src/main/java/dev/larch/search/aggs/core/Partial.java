package dev.larch.search.aggs.core;

import java.util.ArrayList;
import java.util.List;

/**
 * What one or more shards found for one aggregation in one bucket: a record that can cross the network, and that
 * nobody changes once it is made.
 */
public interface Partial {
    /** About the heap that a record with a few numbers takes. */
    long SMALL_BYTES = 72;

    /** About how much heap it takes, without its buckets and hits, which are counted as they are made. */
    default long heapBytes() {
        return SMALL_BYTES;
    }

    /** Narrows the partials of one aggregation, which its own aggregator made, to their type. */
    static <P extends Partial> List<P> all(Class<P> type, List<Partial> partials) {
        List<P> typed = new ArrayList<>(partials.size());
        for (Partial partial : partials) {
            typed.add(type.cast(partial));
        }
        return typed;
    }
}
