package dev.larch.search.query;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.join.BitSetProducer;
import org.apache.lucene.search.join.QueryBitSetProducer;

/** The documents that a filter matches, as bit sets that last as long as their segments. Joins use them. */
public final class BitSets {
    private static final int MAX_FILTERS = 1000;
    private static final Map<Query, BitSetProducer> PRODUCERS = new LinkedHashMap<>(16, 0.75f, true) {
        @Override
        protected boolean removeEldestEntry(Map.Entry<Query, BitSetProducer> eldest) {
            return size() > MAX_FILTERS;
        }
    };

    private BitSets() {}

    /** The filter's result must not depend on deletions or time. */
    public static BitSetProducer of(Query filter) {
        synchronized (PRODUCERS) {
            return PRODUCERS.computeIfAbsent(filter, QueryBitSetProducer::new);
        }
    }
}
