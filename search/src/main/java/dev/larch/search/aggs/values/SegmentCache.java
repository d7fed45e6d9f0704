package dev.larch.search.aggs.values;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SequencedMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReader;
import org.jspecify.annotations.Nullable;

/**
 * What aggregations have learned about the fields of segments, which never change. All indices share a twentieth of
 * the heap for it, and what was used least recently goes first. Thread-safe.
 */
public final class SegmentCache {
    private static final long LIMIT_BYTES = Runtime.getRuntime().maxMemory() / 20;
    private static final int ENTRY_BYTES = 256;
    private static final IndexReader.ClosedListener ON_CLOSE = segment -> remove(key -> key.segment == segment);
    private static final SequencedMap<Key, Entry> ENTRIES = new LinkedHashMap<>(16, 0.75f, true);
    private static long totalBytes;

    private record Key(IndexReader.CacheKey segment, String field) {}

    /** What is known of one field in one segment. */
    static final class Entry {
        /** How many values were read from Lucene, which tells when decoding them all would have paid. */
        final AtomicLong valuesRead = new AtomicLong();

        /** How many values lie below each of some boundaries. */
        final Map<Long, Long> ranks = new ConcurrentHashMap<>();

        volatile @Nullable DecodedColumn column;
        private long bytes;
        private boolean evicted;
    }

    private SegmentCache() {}

    /** An entry of its own for a segment that cannot be cached. */
    static synchronized Entry entry(LeafReader reader, String field) {
        IndexReader.CacheHelper helper = reader.getCoreCacheHelper();
        Key key = helper == null ? null : new Key(helper.getKey(), field);
        Entry entry = key == null ? null : ENTRIES.get(key);
        if (entry == null) {
            entry = new Entry();
            entry.evicted = helper == null;
            if (helper != null) {
                ENTRIES.put(key, entry);
                helper.addClosedListener(ON_CLOSE);
                charge(entry, ENTRY_BYTES);
            }
        }
        return entry;
    }

    /** Whether one column of this size leaves room for others. */
    static boolean admits(long bytes) {
        return bytes <= LIMIT_BYTES / 4;
    }

    /** Accounts for what was added to an entry. */
    static synchronized void charge(Entry entry, long bytes) {
        if (!entry.evicted) {
            entry.bytes += bytes;
            totalBytes += bytes;
        }
        while (totalBytes > LIMIT_BYTES) {
            release(ENTRIES.pollFirstEntry().getValue());
        }
    }

    private static void release(Entry entry) {
        entry.evicted = true;
        totalBytes -= entry.bytes;
    }

    private static synchronized void remove(Predicate<Key> unwanted) {
        ENTRIES.entrySet().removeIf(stored -> {
            boolean goes = unwanted.test(stored.getKey());
            if (goes) {
                release(stored.getValue());
            }
            return goes;
        });
    }

    /** The heap held for the segments of a reader, by field. */
    public static synchronized Map<String, Long> bytesByField(IndexReader reader) {
        Set<IndexReader.CacheKey> segments = segmentsOf(reader);
        Map<String, Long> bytes = new TreeMap<>();
        ENTRIES.forEach((key, entry) -> {
            if (segments.contains(key.segment)) {
                bytes.merge(key.field, entry.bytes, Long::sum);
            }
        });
        return bytes;
    }

    /** Drops what is known of the fields whose names pass the test. */
    public static void clear(IndexReader reader, Predicate<String> fields) {
        Set<IndexReader.CacheKey> segments = segmentsOf(reader);
        remove(key -> segments.contains(key.segment) && fields.test(key.field));
    }

    private static Set<IndexReader.CacheKey> segmentsOf(IndexReader reader) {
        return reader.leaves().stream()
                .map(leaf -> leaf.reader().getCoreCacheHelper())
                .filter(Objects::nonNull)
                .map(IndexReader.CacheHelper::getKey)
                .collect(Collectors.toSet());
    }
}
