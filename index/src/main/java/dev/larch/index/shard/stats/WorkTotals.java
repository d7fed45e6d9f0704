package dev.larch.index.shard.stats;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SequencedMap;
import java.util.function.Supplier;

/**
 * What the shard copies of a node have done since the node started. A copy counts for itself while it is open, and
 * leaves its counts here when it closes, so no total ever falls and no write or search comes through here. Any thread
 * may use it.
 */
public final class WorkTotals {
    private static final int MAX_REMEMBERED_INDICES = 10_000;

    private final Map<Object, Source> open = new IdentityHashMap<>();
    private final Map<Count, Long> ofClosed = new EnumMap<>(Count.class);
    private final SequencedMap<String, Map<Count, Long>> ofClosedByIndex = new LinkedHashMap<>();

    /** What is counted. */
    public enum Count {
        INDEXED,
        INDEX_MILLIS,
        INDEX_FAILURES,
        DELETES,
        GETS,
        GET_MILLIS,
        QUERIES,
        QUERY_MILLIS,
        FETCHES,
        FETCH_MILLIS,
        MERGES,
        MERGE_MILLIS,
        REFRESHES,
        REFRESH_MILLIS,
        FLUSHES,
        FLUSH_MILLIS,
        QUERY_CACHE_HITS,
        QUERY_CACHE_MISSES,
        REQUEST_CACHE_HITS,
        REQUEST_CACHE_MISSES
    }

    private record Source(String index, Supplier<Map<Count, Long>> counts) {}

    /** The counts may only rise. Reading them must not block or fail, even after the copy has failed. */
    public synchronized void open(Object owner, String index, Supplier<Map<Count, Long>> counts) {
        open.put(owner, new Source(index, counts));
    }

    /** Keeps what the owner has counted, and lets go of it. A second call does nothing. */
    public synchronized void close(Object owner) {
        Source source = open.remove(owner);
        if (source == null) {
            return;
        }
        Map<Count, Long> counts = source.counts().get();
        add(ofClosed, counts);
        Map<Count, Long> ofIndex = ofClosedByIndex.getOrDefault(source.index(), new EnumMap<>(Count.class));
        add(ofIndex, counts);
        ofClosedByIndex.putLast(source.index(), ofIndex);
        if (ofClosedByIndex.size() > MAX_REMEMBERED_INDICES) {
            ofClosedByIndex.pollFirstEntry();
        }
    }

    public synchronized Map<Count, Long> ofNode() {
        Map<Count, Long> totals = new EnumMap<>(Count.class);
        add(totals, ofClosed);
        open.values().forEach(source -> add(totals, source.counts().get()));
        return totals;
    }

    /** By name, so an index that is restored or created again goes on from the counts of its namesake. */
    public synchronized Map<String, Map<Count, Long>> byIndex() {
        Map<String, Map<Count, Long>> totals = new HashMap<>();
        ofClosedByIndex.forEach((index, counts) -> totals.put(index, new EnumMap<>(counts)));
        for (Source source : open.values()) {
            add(
                    totals.computeIfAbsent(source.index(), _ -> new EnumMap<>(Count.class)),
                    source.counts().get());
        }
        return totals;
    }

    private static void add(Map<Count, Long> totals, Map<Count, Long> counts) {
        counts.forEach((count, amount) -> totals.merge(count, amount, Long::sum));
    }
}
