package dev.larch.search.cache;

import dev.larch.index.mapping.field.FieldOptions;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.value.ReaderCache;
import dev.larch.index.shard.readers.ShardSearcher;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.OrdinalMap;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.util.packed.PackedInts;

/** Keeps the maps from the ordinals of segments to those of their shard, each until its reader is closed. Thread-safe. */
public final class GlobalOrdinals {
    private final ReaderCache<FieldType, OrdinalMap> views = new ReaderCache<>();

    GlobalOrdinals() {}

    public OrdinalMap of(IndexReader reader, FieldType field) {
        return views.of(reader.getReaderCacheHelper()).computeIfAbsent(field, _ -> build(reader, field));
    }

    /** Builds the maps of the fields with {@code eager_global_ordinals}, so that no search has to wait for them. */
    public void warm(ShardSearcher view) {
        if (view.reader().leaves().size() < 2) {
            return;
        }
        for (FieldType field : view.schema().mapping().fields()) {
            if (field.isAggregatable()
                    && Boolean.TRUE.equals(field.options().find(FieldOptions.EAGER_GLOBAL_ORDINALS))) {
                of(view.reader(), field);
            }
        }
    }

    private static OrdinalMap build(IndexReader reader, FieldType field) {
        try {
            SortedSetDocValues[] segments =
                    new SortedSetDocValues[reader.leaves().size()];
            for (LeafReaderContext leaf : reader.leaves()) {
                segments[leaf.ord] = field.ordinals(leaf.reader());
            }
            return OrdinalMap.build(null, segments, PackedInts.DEFAULT);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** The heap held for a reader, by field name. */
    Map<String, Long> bytesByField(IndexReader reader) {
        Map<String, Long> bytes = new TreeMap<>();
        views.peek(reader.getReaderCacheHelper())
                .forEach((field, map) -> bytes.merge(field.name(), map.ramBytesUsed(), Long::sum));
        return bytes;
    }

    /** Drops the maps of the fields whose names pass the test. */
    void clear(IndexReader reader, Predicate<String> fields) {
        views.peek(reader.getReaderCacheHelper()).keySet().removeIf(field -> fields.test(field.name()));
    }
}
