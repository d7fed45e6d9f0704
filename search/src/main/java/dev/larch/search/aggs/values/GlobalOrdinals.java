package dev.larch.search.aggs.values;

import dev.larch.index.mapping.field.FieldOptions;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.shard.ShardSearcher;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.OrdinalMap;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.util.packed.PackedInts;

/** Keeps the maps from the ordinals of segments to those of their shard, each until its reader is closed. Thread-safe. */
public final class GlobalOrdinals {
    private static final Map<IndexReader.CacheKey, Map<FieldType, OrdinalMap>> BY_READER = new ConcurrentHashMap<>();

    private GlobalOrdinals() {}

    static OrdinalMap of(IndexReader reader, FieldType field) {
        IndexReader.CacheHelper helper = reader.getReaderCacheHelper();
        if (helper == null) {
            return build(reader, field);
        }
        Map<FieldType, OrdinalMap> maps = BY_READER.computeIfAbsent(helper.getKey(), _ -> {
            helper.addClosedListener(BY_READER::remove);
            return new ConcurrentHashMap<>();
        });
        return maps.computeIfAbsent(field, _ -> build(reader, field));
    }

    /** Builds the maps of the fields with {@code eager_global_ordinals}, so that no search has to wait for them. */
    public static void warm(ShardSearcher view) {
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
    public static Map<String, Long> bytesByField(IndexReader reader) {
        Map<String, Long> bytes = new TreeMap<>();
        cached(reader).forEach((field, map) -> bytes.merge(field.name(), map.ramBytesUsed(), Long::sum));
        return bytes;
    }

    /** Drops the maps of the fields whose names pass the test. */
    public static void clear(IndexReader reader, Predicate<String> fields) {
        cached(reader).keySet().removeIf(field -> fields.test(field.name()));
    }

    private static Map<FieldType, OrdinalMap> cached(IndexReader reader) {
        IndexReader.CacheHelper helper = reader.getReaderCacheHelper();
        return helper == null ? new HashMap<>() : BY_READER.getOrDefault(helper.getKey(), new HashMap<>());
    }
}
