package dev.larch.search.cache;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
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
 * What aggregations have learned about the fields of segments, which never change. All the indices of a node share a
 * limit, and what is used least goes first. Thread-safe.
 */
public final class SegmentCache {
    private static final int ENTRY_BYTES = 256;
    private static final int RANK_BYTES = 88;

    /** Weights are ints, and one column may have more bytes than that. */
    private static final int BYTES_PER_WEIGHT = 8;

    private final long limitBytes;
    private final IndexReader.ClosedListener onClose = this::forget;
    private volatile @Nullable Cache<Key, Entry> entries;

    private record Key(IndexReader.CacheKey segment, String field) {}

    /** What is known of one field in one segment. */
    public final class Entry {
        private final @Nullable Key key;
        private final AtomicLong valuesRead = new AtomicLong();
        private final Map<Long, Long> ranks = new ConcurrentHashMap<>();
        private final AtomicLong bytes = new AtomicLong(ENTRY_BYTES);
        private volatile @Nullable PackedColumn column;

        private Entry(@Nullable Key key) {
            this.key = key;
        }

        /** How many values were read from Lucene, which tells when decoding them all would have paid. */
        public AtomicLong valuesRead() {
            return valuesRead;
        }

        public @Nullable PackedColumn column() {
            return column;
        }

        public void keepColumn(PackedColumn decoded, long size) {
            column = decoded;
            grow(size);
        }

        /** How many values lie below a boundary, if that is known. */
        public @Nullable Long rankOf(long boundary) {
            return ranks.get(boundary);
        }

        public void keepRank(long boundary, long rank) {
            if (ranks.put(boundary, rank) == null) {
                grow(RANK_BYTES);
            }
        }

        /** Caffeine weighs an entry again when it is replaced. One that was evicted stays so. */
        private void grow(long size) {
            bytes.addAndGet(size);
            if (key != null) {
                cache().asMap().replace(key, this, this);
            }
        }
    }

    SegmentCache(long limitBytes) {
        this.limitBytes = limitBytes;
    }

    /** An entry of its own for a segment that cannot be cached. */
    public Entry entry(LeafReader reader, String field) {
        IndexReader.CacheHelper lifetime = reader.getCoreCacheHelper();
        if (lifetime == null) {
            return new Entry(null);
        }
        return cache().get(new Key(lifetime.getKey(), field), key -> {
            lifetime.addClosedListener(onClose);
            return new Entry(key);
        });
    }

    /** Whether one column of this size leaves room for others. */
    public boolean admits(long bytes) {
        return bytes <= limitBytes / 4;
    }

    private Cache<Key, Entry> cache() {
        Cache<Key, Entry> known = entries;
        return known == null ? create() : known;
    }

    private synchronized Cache<Key, Entry> create() {
        Cache<Key, Entry> cache = entries;
        if (cache == null) {
            cache = Caffeine.newBuilder()
                    .maximumWeight(limitBytes / BYTES_PER_WEIGHT)
                    .weigher((Key _, Entry entry) ->
                            Math.clamp(Math.ceilDiv(entry.bytes.get(), BYTES_PER_WEIGHT), 1, Integer.MAX_VALUE))
                    .executor(Runnable::run)
                    .build();
            entries = cache;
        }
        return cache;
    }

    private Map<Key, Entry> held() {
        Cache<Key, Entry> known = entries;
        return known == null ? new HashMap<>() : known.asMap();
    }

    private void forget(IndexReader.CacheKey segment) {
        held().keySet().removeIf(key -> key.segment == segment);
    }

    /** The heap held for the segments of a reader, by field. */
    Map<String, Long> bytesByField(IndexReader reader) {
        Set<IndexReader.CacheKey> segments = segmentsOf(reader);
        Map<String, Long> bytes = new TreeMap<>();
        held().forEach((key, entry) -> {
            if (segments.contains(key.segment)) {
                bytes.merge(key.field, entry.bytes.get(), Long::sum);
            }
        });
        return bytes;
    }

    /** Drops what is known of the fields whose names pass the test. */
    void clear(IndexReader reader, Predicate<String> fields) {
        Set<IndexReader.CacheKey> segments = segmentsOf(reader);
        held().keySet().removeIf(key -> segments.contains(key.segment) && fields.test(key.field));
    }

    private static Set<IndexReader.CacheKey> segmentsOf(IndexReader reader) {
        return reader.leaves().stream()
                .map(leaf -> leaf.reader().getCoreCacheHelper())
                .filter(Objects::nonNull)
                .map(IndexReader.CacheHelper::getKey)
                .collect(Collectors.toSet());
    }
}
