package dev.larch.index.mapping.value;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import org.apache.lucene.index.IndexReader;
import org.jspecify.annotations.Nullable;

/**
 * Values that were worked out from a segment, or from a whole view of a shard, and that last until it is closed.
 * Caffeine is not loaded before the first value is. Thread-safe.
 */
public final class ReaderCache<K, V> {
    private volatile @Nullable Cache<IndexReader.CacheKey, ConcurrentMap<K, V>> byReader;

    /** The values of a reader, which the caller adds to. Nothing is kept for a reader that has no lifetime. */
    public ConcurrentMap<K, V> of(IndexReader.@Nullable CacheHelper lifetime) {
        if (lifetime == null) {
            return new ConcurrentHashMap<>();
        }
        Cache<IndexReader.CacheKey, ConcurrentMap<K, V>> known = byReader;
        Cache<IndexReader.CacheKey, ConcurrentMap<K, V>> readers = known == null ? create() : known;
        ConcurrentMap<K, V> values = readers.getIfPresent(lifetime.getKey());
        if (values != null) {
            return values;
        }
        return readers.get(lifetime.getKey(), _ -> {
            lifetime.addClosedListener(readers::invalidate);
            return new ConcurrentHashMap<>();
        });
    }

    /** The keys are weak for the sake of readers in memory, which nobody has to close. */
    private synchronized Cache<IndexReader.CacheKey, ConcurrentMap<K, V>> create() {
        Cache<IndexReader.CacheKey, ConcurrentMap<K, V>> readers = byReader;
        if (readers == null) {
            readers = Caffeine.newBuilder().weakKeys().executor(Runnable::run).build();
            byReader = readers;
        }
        return readers;
    }

    /** The values that a reader has so far, to be counted or removed. */
    public Map<K, V> peek(IndexReader.@Nullable CacheHelper lifetime) {
        Cache<IndexReader.CacheKey, ConcurrentMap<K, V>> readers = byReader;
        Map<K, V> values = readers == null || lifetime == null ? null : readers.getIfPresent(lifetime.getKey());
        return values == null ? new HashMap<>() : values;
    }

    /** The values of each open reader that has any. */
    public Collection<ConcurrentMap<K, V>> all() {
        Cache<IndexReader.CacheKey, ConcurrentMap<K, V>> readers = byReader;
        return readers == null ? List.of() : readers.asMap().values();
    }
}
