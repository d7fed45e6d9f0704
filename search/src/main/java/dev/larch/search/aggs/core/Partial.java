package dev.larch.search.aggs.core;

import java.util.ArrayList;
import java.util.List;

/** What one shard found for one aggregation in one bucket: a record that can cross the network. */
public interface Partial {
    /** Narrows the partials of one aggregation, which its own aggregator made, to their type. */
    static <P extends Partial> List<P> all(Class<P> type, List<Partial> partials) {
        List<P> typed = new ArrayList<>(partials.size());
        for (Partial partial : partials) {
            typed.add(type.cast(partial));
        }
        return typed;
    }
}
