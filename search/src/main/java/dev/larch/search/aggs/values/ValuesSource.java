package dev.larch.search.aggs.values;

import dev.larch.common.json.Json;
import dev.larch.index.geo.GeoPoint;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.index.mapping.value.ValueKind;
import dev.larch.search.aggs.core.AggregationContext;
import dev.larch.search.aggs.core.MemoryAccount;
import dev.larch.search.cache.SegmentCache;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.internal.hppc.BitMixer;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.IOFunction;
import org.apache.lucene.util.NumericUtils;
import org.apache.lucene.util.StringHelper;
import org.jspecify.annotations.Nullable;

/**
 * The values that an aggregation works on, whether from a field or a script, as long codes: a whole number or a geo
 * point is its own code, a fraction is its sortable bits, and a term is its number in a dictionary. So one aggregator
 * serves every kind.
 *
 * @param field the mapped field, if there is one
 * @param dictionary present for terms and ranges
 * @param isAsIndexed whether the codes are the raw numbers or global ordinals of the field, with none added
 */
public record ValuesSource(
        ValueKind kind,
        ValueFormat format,
        @Nullable FieldType field,
        @Nullable TermDictionary dictionary,
        CodeRange range,
        boolean isAsIndexed,
        IOFunction<LeafReaderContext, LeafValues> leaves) {
    private static final long NANOS_PER_MILLI = 1_000_000;
    private static final int MIN_DOCUMENTS_PER_TERM = 8;

    /** The values of a field as they are, with dates in milliseconds. */
    public static ValuesSource of(AggregationContext context, FieldType field, ValueFormat format, boolean hashTerms)
            throws IOException {
        ValueKind kind = field.valueKind();
        if (kind != ValueKind.BYTES && kind != ValueKind.RANGE) {
            return ofNumbers(
                    context.reader(), field, format, context.queries().caches().segments());
        }
        if (hashTerms) {
            HashedTerms terms = new HashedTerms(context.memory());
            return new ValuesSource(
                    kind,
                    format,
                    field,
                    terms,
                    CodeRange.UNKNOWN,
                    false,
                    leaf -> terms.leaf(field.ordinals(leaf.reader())));
        }
        OrdinalTerms terms =
                new OrdinalTerms(field, context.reader(), context.queries().caches());
        return new ValuesSource(kind, format, field, terms, CodeRange.below(terms.size()), true, terms::leaf);
    }

    private static ValuesSource ofNumbers(IndexReader reader, FieldType field, ValueFormat format, SegmentCache cache)
            throws IOException {
        ValueKind kind = field.valueKind();
        List<NumberColumn> columns = new ArrayList<>();
        CodeRange range = CodeRange.EMPTY;
        for (LeafReaderContext leaf : reader.leaves()) {
            NumberColumn column = NumberColumn.of(leaf.reader(), field);
            columns.add(column);
            range = range.union(column.range().min(), column.range().max());
        }
        ValuesSource raw = new ValuesSource(
                kind,
                format,
                field,
                null,
                range,
                true,
                leaf -> columns.get(leaf.ord).open(leaf.reader(), field, cache));
        if (format instanceof ValueFormat.Dates dates && dates.nanos()) {
            return raw.converted(kind, dates.inMillis(), nanos -> nanos / NANOS_PER_MILLI);
        }
        return kind == ValueKind.DOUBLE ? raw.converted(kind, format, value -> encode(field.toDouble(value))) : raw;
    }

    /** These numbers with codes of the kind DOUBLE. */
    public ValuesSource asFractions() {
        return kind == ValueKind.LONG ? converted(ValueKind.DOUBLE, format, whole -> encode((double) whole)) : this;
    }

    /** These numbers with their fractions dropped. */
    public ValuesSource asWholeNumbers() {
        return kind == ValueKind.DOUBLE ? converted(ValueKind.LONG, format, code -> (long) number(code)) : this;
    }

    public ValuesSource withFormat(ValueFormat other) {
        return new ValuesSource(kind, other, field, dictionary, range, isAsIndexed, leaves);
    }

    /** Other numbers, made from these. They stay in order within a document if the conversion keeps the order. */
    public ValuesSource converted(ValueKind newKind, ValueFormat newFormat, LongUnaryOperator conversion) {
        return new ValuesSource(
                newKind,
                newFormat,
                field,
                null,
                CodeRange.UNKNOWN,
                false,
                leaf -> forLeaf(leaf).then(batch -> batch.map(conversion)));
    }

    /** Gives documents without a value this one. */
    ValuesSource withMissing(long code, MemoryAccount memory) {
        ValueBatch present = new ValueBatch(memory);
        return new ValuesSource(kind, format, field, dictionary, range.union(code, code), false, leaf -> {
            LeafValues values = forLeaf(leaf);
            return (batch, into) -> {
                values.read(batch, present);
                into.clear();
                int entry = 0;
                for (int row = 0; row < batch.size; row++) {
                    int first = entry;
                    while (entry < present.size && present.row(entry) == row) {
                        into.add(row, present.codes[entry++]);
                    }
                    if (entry == first) {
                        into.add(row, code);
                    }
                }
                into.recognizeOnePerRow(batch.size);
            };
        });
    }

    public LeafValues forLeaf(LeafReaderContext leaf) throws IOException {
        return leaves.apply(leaf);
    }

    /** The code of a number of the kind DOUBLE. */
    public static long encode(double number) {
        return NumericUtils.doubleToSortableLong(number);
    }

    public double number(long code) {
        return kind == ValueKind.DOUBLE ? NumericUtils.sortableLongToDouble(code) : (double) code;
    }

    public TermDictionary terms() {
        return Objects.requireNonNull(dictionary);
    }

    /** The value as the key of a bucket: a Long, a Double or a BytesRef of its own. */
    public Object key(long code) throws IOException {
        if (dictionary != null) {
            return BytesRef.deepCopyOf(dictionary.term(code));
        }
        return kind == ValueKind.DOUBLE ? (Object) number(code) : (Object) code;
    }

    /** Compares two codes in the order of their values. */
    public int compare(long left, long right) {
        return dictionary == null ? Long.compare(left, right) : dictionary.compare(left, right);
    }

    /** A hash of the value that is the same on every shard. */
    public long hash(long code) throws IOException {
        return dictionary == null ? BitMixer.mix64(code) : hash(dictionary.term(code));
    }

    /** The hash of a bucket's key, equal to that of its code. */
    public static long hash(Object key) {
        return switch (key) {
            case BytesRef term -> StringHelper.murmurhash3_x64_128(term)[0];
            case Double number -> BitMixer.mix64(encode(number));
            default -> BitMixer.mix64((Long) key);
        };
    }

    /** The code of a value that a request spells out. */
    public long parse(Json value, long nowMillis) throws IOException {
        if (kind == ValueKind.GEO_POINT) {
            return GeoPoint.parse(value).encode();
        }
        String text = value.asString("value");
        if (dictionary != null) {
            return dictionary.codeOf(format.parseBytes(text));
        }
        return kind == ValueKind.DOUBLE
                ? encode(format.parseDouble(text, false, nowMillis))
                : format.parseLong(text, false, nowMillis);
    }

    /** A key as its format shows it. */
    public static Object show(Object key, ValueFormat format) {
        return switch (key) {
            case Long whole -> format.format(whole.longValue());
            case Double fraction -> format.format(fraction.doubleValue());
            default -> format.format((BytesRef) key);
        };
    }

    /** The distinct codes of all the documents of the shard, matching or not. */
    public long[] allCodes(AggregationContext context) throws IOException {
        if (dictionary != null && dictionary.isComplete()) {
            context.memory().reserve(Long.BYTES * dictionary.size());
            return LongStream.range(0, dictionary.size()).toArray();
        }
        Set<Long> codes = new HashSet<>();
        ValueBatch values = new ValueBatch(context.memory());
        context.search(context.queries().visibleOnly(MatchAllDocsQuery.INSTANCE), leaf -> {
            LeafValues reader = forLeaf(leaf);
            return batch -> {
                reader.read(batch, values);
                int known = codes.size();
                Arrays.stream(values.codes, 0, values.size).forEach(codes::add);
                context.memory().reserve(64L * (codes.size() - known));
            };
        });
        return codes.stream().mapToLong(Long::longValue).toArray();
    }

    /** The two ends of a value of the kind RANGE. */
    public double[] rangeEnds(long code) throws IOException {
        return Objects.requireNonNull(field).rangeEnds(terms().term(code));
    }

    /**
     * Reports how many documents of a segment have each term, as its inverted index knows, deleted ones included.
     * Returns false, having reported nothing, if the source is no keyword field with few terms there.
     */
    public boolean countTerms(LeafReaderContext leaf, TermCounts counts) throws IOException {
        if (!(dictionary instanceof OrdinalTerms ordinals && field != null && field.indexesWholeValues())) {
            return false;
        }
        Terms terms = leaf.reader().terms(field.name());
        if (terms == null
                || terms.size() > terms.getDocCount() / MIN_DOCUMENTS_PER_TERM
                || terms.size() != field.ordinals(leaf.reader()).getValueCount()) {
            return false;
        }
        TermsEnum term = terms.iterator();
        for (long ordinal = 0; term.next() != null; ordinal++) {
            counts.accept(ordinals.codeOf(leaf, ordinal), term.docFreq());
        }
        return true;
    }

    /** Takes the number of documents with a term. */
    @FunctionalInterface
    public interface TermCounts {
        void accept(long code, int documents);
    }
}
