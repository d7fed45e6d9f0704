package dev.larch.search.cache;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.RemovalCause;
import dev.larch.index.mapping.value.ReaderCache;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.join.BitSetProducer;
import org.apache.lucene.search.join.QueryBitSetProducer;
import org.apache.lucene.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The documents that a filter matches, as bit sets that last as long as their segments. Joins use them. Thread-safe. */
public final class BitSets {
    private static final int MAX_FILTERS = 1000;

    private final ReaderCache<Query, Optional<BitSet>> segments = new ReaderCache<>();
    private volatile @Nullable Cache<Query, BitSetProducer> producers;

    BitSets() {}

    /** The filter's result must not depend on deletions or time. */
    public BitSetProducer of(Query filter) {
        Cache<Query, BitSetProducer> known = producers;
        return (known == null ? create() : known).get(filter, query -> new Producer(query, segments));
    }

    private synchronized Cache<Query, BitSetProducer> create() {
        Cache<Query, BitSetProducer> cache = producers;
        if (cache == null) {
            cache = Caffeine.newBuilder()
                    .maximumSize(MAX_FILTERS)
                    .executor(Runnable::run)
                    .removalListener((@Nullable Query filter, @Nullable BitSetProducer _, RemovalCause _) ->
                            segments.all().forEach(filters -> filters.remove(filter)))
                    .build();
            producers = cache;
        }
        return cache;
    }

    /** Join queries are equal, and so cached as one, only if their producers are. */
    private record Producer(Query filter, ReaderCache<Query, Optional<BitSet>> segments) implements BitSetProducer {
        @Override
        public @Nullable BitSet getBitSet(LeafReaderContext leaf) throws IOException {
            Map<Query, Optional<BitSet>> known = segments.of(leaf.reader().getCoreCacheHelper());
            Optional<BitSet> matches = known.get(filter);
            if (matches == null) {
                matches = Optional.ofNullable(new QueryBitSetProducer(filter).getBitSet(leaf));
                known.put(filter, matches);
            }
            return matches.orElse(null);
        }

        /** Explanations and profiles show this. */
        @Override
        public String toString() {
            return "QueryBitSetProducer(" + filter + ")";
        }
    }
}
