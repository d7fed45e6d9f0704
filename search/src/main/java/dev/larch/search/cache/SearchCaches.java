package dev.larch.search.cache;

import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.value.ReaderCache;
import dev.larch.index.shard.readers.ShardSearcher;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.BytesRef;

/**
 * What the searches of one node keep about segments and views, each until its reader is closed. A cache takes no
 * memory before its first use, and has no thread. Thread-safe.
 */
public final class SearchCaches {
    private static final int SEGMENT_CACHE_HEAP_DIVISOR = 20;

    private final BitSets bitSets = new BitSets();
    private final GlobalOrdinals globalOrdinals = new GlobalOrdinals();
    private final SegmentCache segments =
            new SegmentCache(Runtime.getRuntime().maxMemory() / SEGMENT_CACHE_HEAP_DIVISOR);
    private final ReaderCache<String, StoredQueryTerms> storedQueryTerms = new ReaderCache<>();

    public BitSets bitSets() {
        return bitSets;
    }

    public GlobalOrdinals globalOrdinals() {
        return globalOrdinals;
    }

    public SegmentCache segments() {
        return segments;
    }

    /** The terms that the queries in a {@code percolator} field need; {@code builder} makes a query of its bytes. */
    public StoredQueryTerms storedQueryTerms(
            LeafReader segment, String field, IndexSchema schema, Function<BytesRef, Query> builder)
            throws IOException {
        Map<String, StoredQueryTerms> fields = storedQueryTerms.of(segment.getCoreCacheHelper());
        StoredQueryTerms terms = fields.get(field);
        if (terms == null || !terms.isFor(schema)) {
            terms = new StoredQueryTerms(segment, field, schema, builder);
            fields.put(field, terms);
        }
        return terms;
    }

    /** The heap held for sorting and aggregating a view, by field. Statistics call all of it fielddata. */
    public Map<String, Long> fielddataBytes(ShardSearcher view) {
        Map<String, Long> bytes = new TreeMap<>(view.schema().fielddata().bytesByField(view.reader()));
        globalOrdinals.bytesByField(view.reader()).forEach((field, size) -> bytes.merge(field, size, Long::sum));
        segments.bytesByField(view.reader()).forEach((field, size) -> bytes.merge(field, size, Long::sum));
        return bytes;
    }

    /** Drops what {@link #fielddataBytes} counts, for the fields whose names pass the test. */
    public void clearFielddata(ShardSearcher view, Predicate<String> fields) {
        view.schema().fielddata().clear(view.reader(), fields);
        globalOrdinals.clear(view.reader(), fields);
        segments.clear(view.reader(), fields);
    }
}
