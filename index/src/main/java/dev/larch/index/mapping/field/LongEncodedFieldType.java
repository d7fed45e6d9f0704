package dev.larch.index.mapping.field;

import dev.larch.index.mapping.value.RawPoints;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.index.mapping.value.ValueKind;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.lucene.document.IntPoint;
import org.apache.lucene.document.LongPoint;
import org.apache.lucene.document.SortedNumericDocValuesField;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.index.DocValuesType;
import org.apache.lucene.index.IndexableFieldType;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.IndexOrDocValuesQuery;
import org.apache.lucene.search.IndexSortSortedNumericDocValuesRangeQuery;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.SortField;
import org.apache.lucene.search.SortedNumericSelector;
import org.apache.lucene.search.SortedNumericSortField;
import org.jspecify.annotations.Nullable;

/** A field whose values map to longs in the same order. That long is both its point and its doc value. */
public abstract class LongEncodedFieldType extends FieldType {
    private final int width;
    private final IndexableFieldType luceneType;

    /** {@code width} is 4 if every raw value fits an int, and else 8. */
    LongEncodedFieldType(FieldDefinition definition, int width) {
        super(definition);
        this.width = width;
        DocValuesType docValues = hasDocValues() ? DocValuesType.SORTED_NUMERIC : DocValuesType.NONE;
        this.luceneType = LuceneFields.pointType(options().get(FieldOptions.INDEX), 1, width, docValues, true);
    }

    /** The raw values from {@code first} to {@code last}, both included; empty if first is the greater. */
    public record RawRange(long first, long last) {
        static final RawRange EMPTY = new RawRange(1, 0);

        public boolean isEmpty() {
            return first > last;
        }
    }

    /** The raw values that a range query matches. */
    public abstract RawRange rawRange(RangeBounds bounds, QueryScope scope);

    /** The raw value that a sort puts in place of a missing one. */
    protected abstract long rawOf(Object value);

    @Override
    public final RawPoints rawPoints() {
        return width == Long.BYTES ? RawPoints.LONGS : RawPoints.INTS;
    }

    /** What {@code store} keeps. */
    protected StoredField storedField(long raw) {
        return new StoredField(name(), raw);
    }

    /** Adds a value that is already in its raw form. */
    public final void indexRaw(long raw, FieldSink sink) {
        if (hasDocValues() || isSearchable()) {
            byte[] point = new byte[width];
            if (width == Long.BYTES) {
                LongPoint.encodeDimension(raw, point, 0);
            } else {
                IntPoint.encodeDimension((int) raw, point, 0);
            }
            sink.add(LuceneFields.number(name(), luceneType, point, raw));
        }
        if (isStored()) {
            sink.add(storedField(raw));
        }
        markPresent(sink);
    }

    @Override
    public Query termQuery(Object value, QueryScope scope) {
        return rangeQuery(new RangeBounds(value, value, true, true), scope);
    }

    @Override
    public Query termsQuery(List<?> values, QueryScope scope) {
        requireIndexed();
        LongStream.Builder exact = LongStream.builder();
        BooleanQuery.Builder any = new BooleanQuery.Builder();
        for (Object value : values) {
            RawRange range = rawRange(new RangeBounds(value, value, true, true), scope);
            if (range.first() == range.last()) {
                exact.add(range.first());
            } else if (!range.isEmpty()) {
                any.add(rawRangeQuery(range), BooleanClause.Occur.SHOULD);
            }
        }
        long[] raws = exact.build().toArray();
        Query points = width == Long.BYTES
                ? LongPoint.newSetQuery(name(), raws)
                : IntPoint.newSetQuery(
                        name(), Arrays.stream(raws).mapToInt(Math::toIntExact).toArray());
        BooleanQuery all = any.add(points, BooleanClause.Occur.SHOULD).build();
        return all.clauses().size() == 1 ? points : new ConstantScoreQuery(all);
    }

    @Override
    public Query rangeQuery(RangeBounds bounds, QueryScope scope) {
        requireIndexed();
        return boosted(rawRangeQuery(rawRange(bounds, scope)));
    }

    /** Uses the points where the range leads a search, and the doc values where something rarer does. */
    public final Query rawRangeQuery(RawRange range) {
        long first = width == Long.BYTES ? range.first() : Math.max(range.first(), Integer.MIN_VALUE);
        long last = width == Long.BYTES ? range.last() : Math.min(range.last(), Integer.MAX_VALUE);
        if (first > last) {
            return new MatchNoDocsQuery("no value of [" + name() + "] lies in the range");
        }
        Query points = width == Long.BYTES
                ? LongPoint.newRangeQuery(name(), first, last)
                : IntPoint.newRangeQuery(name(), (int) first, (int) last);
        if (!hasDocValues()) {
            return points;
        }
        Query docValues = SortedNumericDocValuesField.newSlowRangeQuery(name(), first, last);
        Query either = new IndexOrDocValuesQuery(points, new GuardedRangeQuery(name(), docValues, points));
        List<String> sortedBy = definition().index().settings().list("index.sort.field");
        return !sortedBy.isEmpty() && sortedBy.getFirst().equals(name()) && valueKind() == ValueKind.LONG
                ? new IndexSortSortedNumericDocValuesRangeQuery(name(), first, last, either)
                : either;
    }

    @Override
    public ValueKind valueKind() {
        return fromDocValues(ValueKind.LONG);
    }

    @Override
    public ValueFormat valueFormat(@Nullable String format, @Nullable ZoneId zone) {
        return plain(format == null ? ValueFormat.RAW : new ValueFormat.Decimal(format), null, zone);
    }

    /** Lucene compares a sort's values with the points byte for byte, so a field of 4 bytes sorts as Integer. */
    @Override
    public @Nullable SortField sortField(boolean reverse, boolean max, @Nullable Object missing) {
        int end = missingEnd(reverse, missing);
        long raw = missing != null && end == 0 ? rawOf(missing) : (end > 0 ? Long.MAX_VALUE : Long.MIN_VALUE);
        if (width == Long.BYTES) {
            return numericSort(this, SortField.Type.LONG, reverse, max, raw);
        }
        return numericSort(
                this, SortField.Type.INT, reverse, max, Math.clamp(raw, Integer.MIN_VALUE, Integer.MAX_VALUE));
    }

    /** 1 if a missing value sorts as the greatest, -1 if as the least, and 0 if a value is given for it. */
    static int missingEnd(boolean reverse, @Nullable Object missing) {
        return switch (missing == null ? "_last" : text(missing)) {
            case "_last" -> reverse ? -1 : 1;
            case "_first" -> reverse ? 1 : -1;
            default -> 0;
        };
    }

    static @Nullable SortField numericSort(
            FieldType field, SortField.Type type, boolean reverse, boolean max, Object missing) {
        SortedNumericSelector.Type selector = max ? SortedNumericSelector.Type.MAX : SortedNumericSelector.Type.MIN;
        return field.hasDocValues() ? new SortedNumericSortField(field.name(), type, reverse, selector, missing) : null;
    }
}
