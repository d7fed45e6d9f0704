package dev.larch.index.shard.readers;

import dev.larch.index.shard.definition.Schemas;
import dev.larch.index.shard.entry.DocumentExtras;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.similarities.Similarity;
import org.jspecify.annotations.Nullable;

/** One opening of a shard's reader, with what is worked out once for all who share it. */
public final class ReaderState {
    private final DirectoryReader reader;
    private final Schemas.Era era;
    private final long generation;
    private final Map<IndexReader.CacheKey, Long> earliestExpiryBySegment = new ConcurrentHashMap<>();
    private volatile @Nullable Long earliestExpiry;
    private volatile @Nullable IndexSearcher searcher;

    ReaderState(DirectoryReader reader, Schemas.Era era, @Nullable ReaderState previous) {
        this.reader = reader;
        this.era = era;
        this.generation = previous == null ? 0 : previous.generation + 1;
        if (previous != null && !previous.earliestExpiryBySegment.isEmpty()) {
            for (LeafReaderContext leaf : reader.leaves()) {
                earliestExpiryBySegment.computeIfAbsent(keyOf(leaf.reader()), previous.earliestExpiryBySegment::get);
            }
        }
    }

    public DirectoryReader reader() {
        return reader;
    }

    public Schemas.Era era() {
        return era;
    }

    long generation() {
        return generation;
    }

    @SuppressWarnings("ReferenceEquality")
    public IndexSearcher searcher(Similarity similarity) {
        IndexSearcher current = searcher;
        if (current == null || current.getSimilarity() != similarity) {
            current = new IndexSearcher(reader);
            current.setQueryCache(null);
            current.setSimilarity(similarity);
            searcher = current;
        }
        return current;
    }

    /** The first instant at which one of the documents is expired; {@link DocumentExtras#NEVER} if none expires. */
    public long earliestExpiry() {
        Long known = earliestExpiry;
        if (known != null) {
            return known;
        }
        long earliest = DocumentExtras.NEVER;
        for (LeafReaderContext leaf : reader.leaves()) {
            LeafReader segment = leaf.reader();
            if (Expiry.isKeptIn(segment)) {
                earliest = Math.min(
                        earliest,
                        earliestExpiryBySegment.computeIfAbsent(keyOf(segment), _ -> Expiry.earliestIn(segment)));
            }
        }
        earliestExpiry = earliest;
        return earliest;
    }

    private static IndexReader.CacheKey keyOf(LeafReader segment) {
        return segment.getReaderCacheHelper().getKey();
    }

    public void release() {
        try {
            reader.decRef();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
