package dev.larch.index.mapping.value;

import dev.larch.common.error.ErrorCode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.index.Terms;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * Keeps, for one index, the per-document terms of fields that have no doc values. An entry is built on first use and
 * lives as long as its segment. Thread-safe.
 */
public final class FielddataCache {
    /** All indices in the process share the heap, so they share one limit. */
    private static final AtomicLong TOTAL_BYTES = new AtomicLong();

    private static final double HEAP_SHARE = 0.4;

    private final Map<Key, UninvertedField> entries = new ConcurrentHashMap<>();

    /** Chooses the terms to load and the value that each stands for. Equal views share an entry. */
    public interface TermView {
        /** Null leaves the term out. Values of one document must keep the order of their terms. */
        @Nullable
        BytesRef valueOf(BytesRef term, int documentsWithTerm, int documentsWithField);
    }

    private record Key(IndexReader.CacheKey segment, String field, TermView view) {}

    public SortedSetDocValues ordinals(LeafReader reader, String field, TermView view) throws IOException {
        Terms terms = reader.terms(field);
        if (terms == null) {
            return DocValues.emptySortedSet();
        }
        IndexReader.CacheHelper helper = reader.getCoreCacheHelper();
        if (helper == null) {
            return UninvertedField.load(terms, reader.maxDoc(), view).open();
        }
        Key key = new Key(helper.getKey(), field, view);
        UninvertedField loaded = entries.get(key);
        if (loaded == null) {
            loaded = entries.computeIfAbsent(key, _ -> load(terms, reader.maxDoc(), field, view));
            helper.addClosedListener(_ -> remove(key));
        }
        return loaded.open();
    }

    private static UninvertedField load(Terms terms, int maxDoc, String field, TermView view) {
        try {
            long wanted = TOTAL_BYTES.get() + UninvertedField.estimateBytes(terms, maxDoc);
            if (wanted > limitBytes()) {
                throw ErrorCode.CIRCUIT_BREAKING
                        .error("[fielddata] Data too large, data for [" + field + "] would be [" + wanted
                                + "] bytes, which is larger than the limit of [" + limitBytes() + "]")
                        .with("bytes_wanted", wanted)
                        .with("bytes_limit", limitBytes())
                        .with("durability", "PERMANENT");
            }
            UninvertedField loaded = UninvertedField.load(terms, maxDoc, view);
            TOTAL_BYTES.addAndGet(loaded.bytes());
            return loaded;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public static long limitBytes() {
        return (long) (Runtime.getRuntime().maxMemory() * HEAP_SHARE);
    }

    /** The bytes held for the segments of a reader, by field. */
    public Map<String, Long> bytesByField(IndexReader reader) {
        Set<IndexReader.CacheKey> segments = new HashSet<>();
        for (LeafReaderContext leaf : reader.leaves()) {
            IndexReader.CacheHelper helper = leaf.reader().getCoreCacheHelper();
            if (helper != null) {
                segments.add(helper.getKey());
            }
        }
        Map<String, Long> bytes = new TreeMap<>();
        entries.forEach((key, loaded) -> {
            if (segments.contains(key.segment())) {
                bytes.merge(key.field(), loaded.bytes(), Long::sum);
            }
        });
        return bytes;
    }

    /** Drops the entries of the fields whose names pass the test. */
    public void clear(Predicate<String> fields) {
        entries.keySet().stream().filter(key -> fields.test(key.field())).forEach(this::remove);
    }

    private void remove(Key key) {
        UninvertedField removed = entries.remove(key);
        if (removed != null) {
            TOTAL_BYTES.addAndGet(-removed.bytes());
        }
    }
}
