package dev.larch.index.mapping.value;

import dev.larch.common.error.ErrorCode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.TreeMap;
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
 * Keeps, for one node, the per-document terms of fields that have no doc values. An entry is built on first use and
 * lives as long as its segment. Thread-safe.
 */
public final class FielddataCache {
    private static final double HEAP_SHARE = 0.4;

    private final ReaderCache<Key, UninvertedField> segments = new ReaderCache<>();

    /** Chooses the terms to load and the value that each stands for. Equal views share an entry. */
    public interface TermView {
        /** Null leaves the term out. Values of one document must keep the order of their terms. */
        @Nullable
        BytesRef valueOf(BytesRef term, int documentsWithTerm, int documentsWithField);
    }

    private record Key(String field, TermView view) {}

    public SortedSetDocValues ordinals(LeafReader reader, String field, TermView view) throws IOException {
        Terms terms = reader.terms(field);
        if (terms == null) {
            return DocValues.emptySortedSet();
        }
        IndexReader.CacheHelper helper = reader.getCoreCacheHelper();
        if (helper == null) {
            return UninvertedField.load(terms, reader.maxDoc(), view).open();
        }
        return segments.of(helper)
                .computeIfAbsent(new Key(field, view), _ -> load(terms, reader.maxDoc(), field, view))
                .open();
    }

    private UninvertedField load(Terms terms, int maxDoc, String field, TermView view) {
        try {
            long wanted = totalBytes() + UninvertedField.estimateBytes(terms, maxDoc);
            if (wanted > limitBytes()) {
                throw ErrorCode.CIRCUIT_BREAKING
                        .error("[fielddata] Data too large, data for [" + field + "] would be [" + wanted
                                + "] bytes, which is larger than the limit of [" + limitBytes() + "]")
                        .with("bytes_wanted", wanted)
                        .with("bytes_limit", limitBytes())
                        .with("durability", "PERMANENT");
            }
            return UninvertedField.load(terms, maxDoc, view);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public static long limitBytes() {
        return (long) (Runtime.getRuntime().maxMemory() * HEAP_SHARE);
    }

    private long totalBytes() {
        return segments.all().stream()
                .flatMap(fields -> fields.values().stream())
                .mapToLong(UninvertedField::bytes)
                .sum();
    }

    /** The bytes held for the segments of a reader, by field. */
    public Map<String, Long> bytesByField(IndexReader reader) {
        Map<String, Long> bytes = new TreeMap<>();
        for (LeafReaderContext leaf : reader.leaves()) {
            heldFor(leaf).forEach((key, loaded) -> bytes.merge(key.field(), loaded.bytes(), Long::sum));
        }
        return bytes;
    }

    /** Drops what the segments of a reader have of the fields whose names pass the test. */
    public void clear(IndexReader reader, Predicate<String> fields) {
        for (LeafReaderContext leaf : reader.leaves()) {
            heldFor(leaf).keySet().removeIf(key -> fields.test(key.field()));
        }
    }

    private Map<Key, UninvertedField> heldFor(LeafReaderContext leaf) {
        return segments.peek(leaf.reader().getCoreCacheHelper());
    }
}
