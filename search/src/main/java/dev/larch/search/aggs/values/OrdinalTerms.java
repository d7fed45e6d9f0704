package dev.larch.search.aggs.values;

import dev.larch.index.mapping.field.FieldType;
import dev.larch.search.cache.SearchCaches;
import dev.larch.search.cache.SegmentCache;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.OrdinalMap;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.LongValues;
import org.jspecify.annotations.Nullable;

/**
 * Numbers terms by their global ordinals. The few terms that a request adds, such as its {@code missing} value, get
 * the codes after those.
 */
final class OrdinalTerms implements TermDictionary {
    private static final int MAX_UNPACKED_ORDINALS = 1024;

    private final FieldType field;
    private final SegmentCache cache;
    private final List<LeafReaderContext> leaves;
    private final @Nullable OrdinalMap map;
    private final @Nullable SortedSetDocValues[] lookups;
    private final long ordinalCount;
    private final List<Added> added = new ArrayList<>();

    OrdinalTerms(FieldType field, IndexReader reader, SearchCaches caches) throws IOException {
        this.field = field;
        this.cache = caches.segments();
        this.leaves = reader.leaves();
        this.lookups = new SortedSetDocValues[leaves.size()];
        this.map = leaves.size() > 1 ? caches.globalOrdinals().of(reader, field) : null;
        if (map != null) {
            ordinalCount = map.getValueCount();
        } else {
            ordinalCount = leaves.isEmpty() ? 0 : lookup(0).getValueCount();
        }
    }

    LeafValues leaf(LeafReaderContext leaf) throws IOException {
        SortedSetDocValues values = field.ordinals(leaf.reader());
        CodeRange range = CodeRange.below(values.getValueCount());
        LeafValues ordinals = field.hasDocValues() && range.span() > 0 && DocValues.unwrapSingleton(values) != null
                ? DecodedColumn.read(cache, leaf.reader(), field.name(), range, () -> DocValueReaders.ordinals(values))
                : DocValueReaders.ordinals(values);
        // A segment that has every term numbers them as the shard does.
        if (map == null || values.getValueCount() == ordinalCount) {
            return ordinals;
        }
        LongValues global = map.getGlobalOrds(leaf.ord);
        if (range.span() > MAX_UNPACKED_ORDINALS) {
            return ordinals.then(batch -> batch.map(global::get));
        }
        long[] unpacked = new long[(int) range.span()];
        Arrays.setAll(unpacked, global::get);
        return ordinals.then(batch -> {
            long[] codes = batch.codes;
            for (int entry = 0; entry < batch.size; entry++) {
                codes[entry] = unpacked[(int) codes[entry]];
            }
        });
    }

    /** The code of an ordinal of a segment. */
    long codeOf(LeafReaderContext leaf, long ordinal) {
        return map == null ? ordinal : map.getGlobalOrds(leaf.ord).get(ordinal);
    }

    private SortedSetDocValues lookup(int segment) throws IOException {
        SortedSetDocValues values = lookups[segment];
        if (values == null) {
            values = field.ordinals(leaves.get(segment).reader());
            lookups[segment] = values;
        }
        return values;
    }

    @Override
    public long codeOf(BytesRef term) throws IOException {
        long low = 0;
        long high = ordinalCount;
        while (low < high) {
            long middle = (low + high) >>> 1;
            int order = term(middle).compareTo(term);
            if (order == 0) {
                return middle;
            }
            if (order < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        Added entry = new Added(BytesRef.deepCopyOf(term), low);
        if (!added.contains(entry)) {
            added.add(entry);
        }
        return ordinalCount + added.indexOf(entry);
    }

    @Override
    public BytesRef term(long code) throws IOException {
        if (code >= ordinalCount) {
            return added(code).term;
        }
        return map == null
                ? lookup(0).lookupOrd(code)
                : lookup(map.getFirstSegmentNumber(code)).lookupOrd(map.getFirstSegmentOrd(code));
    }

    @Override
    public int compare(long left, long right) {
        if (left >= ordinalCount && right >= ordinalCount) {
            return added(left).term.compareTo(added(right).term);
        }
        return Long.compare(rank(left), rank(right));
    }

    private long rank(long code) {
        return code < ordinalCount ? 2 * code + 1 : 2 * added(code).nextOrdinal;
    }

    private Added added(long code) {
        return added.get((int) (code - ordinalCount));
    }

    @Override
    public long size() {
        return ordinalCount + added.size();
    }

    @Override
    public boolean isComplete() {
        return true;
    }

    private record Added(BytesRef term, long nextOrdinal) {}
}
