package dev.larch.index.mapping.field;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.time.DateFormatter;
import dev.larch.common.time.DateMath;
import dev.larch.index.mapping.option.Option;
import dev.larch.index.mapping.value.IpAddresses;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.index.mapping.value.ValueKind;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import org.apache.lucene.document.InetAddressPoint;
import org.apache.lucene.document.InetAddressRange;
import org.apache.lucene.document.LongPoint;
import org.apache.lucene.document.LongRange;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.index.DocValuesType;
import org.apache.lucene.index.IndexableFieldType;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * The range types. Both ends of a range are kept as sortable bytes, with the bounds made inclusive: as a point of two
 * dimensions, and as a doc value.
 */
public final class RangeFieldType extends FieldType {
    static final List<Option<?>> OPTIONS = FieldOptions.basicAnd(FieldOptions.COERCE);
    static final List<Option<?>> DATE_OPTIONS = FieldOptions.join(OPTIONS, DateFieldType.FORMAT, DateFieldType.LOCALE);

    private final Element element;
    private final NumberKind numbers;
    private final DateFormatter formatter;
    private final boolean coerce;
    private final IndexableFieldType luceneType;

    /** What the ends of a range are. */
    public enum Element {
        NUMBER,
        DATE,
        IP
    }

    RangeFieldType(FieldDefinition definition) {
        super(definition);
        String prefix = typeName().substring(0, typeName().indexOf('_')).toUpperCase(Locale.ROOT);
        element = prefix.equals("DATE") || prefix.equals("IP") ? Element.valueOf(prefix) : Element.NUMBER;
        numbers = element == Element.NUMBER ? NumberKind.valueOf(prefix) : NumberKind.LONG;
        formatter = DateFieldType.formatterOf(definition);
        coerce = FieldOptions.coerces(definition);
        DocValuesType docValues = hasDocValues() ? DocValuesType.SORTED_SET : DocValuesType.NONE;
        int width = element == Element.IP ? IpAddresses.BYTES : Long.BYTES;
        luceneType = LuceneFields.pointType(isSearchable(), 2, width, docValues, false);
    }

    public Element element() {
        return element;
    }

    @Override
    public double[] rangeEnds(BytesRef range) {
        return new double[] {numbers.toDouble(lowerRaw(range)), numbers.toDouble(upperRaw(range))};
    }

    /** For dates and whole numbers, the exact lower end. */
    public long lowerRaw(BytesRef range) {
        return LongPoint.decodeDimension(range.bytes, range.offset);
    }

    public long upperRaw(BytesRef range) {
        return LongPoint.decodeDimension(range.bytes, range.offset + Long.BYTES);
    }

    @Override
    public void index(SourceValue value, FieldSink sink) {
        byte[][] ends = read(value.json());
        if (isSearchable() || hasDocValues()) {
            byte[] packed = ByteBuffer.allocate(2 * ends[0].length)
                    .put(ends[0])
                    .put(ends[1])
                    .array();
            sink.add(LuceneFields.bytes(name(), luceneType, new BytesRef(packed)));
        }
        if (isStored()) {
            sink.add(new StoredField(name(), "[" + show(ends[0], formatter) + " : " + show(ends[1], formatter) + "]"));
        }
        markPresent(sink);
    }

    private byte[][] read(Json json) {
        if (element == Element.IP && json instanceof JsonString(String block)) {
            return IpAddresses.parseBlock(block);
        }
        if (!(json instanceof JsonObject object)) {
            throw ErrorCode.MAPPER_PARSING.error(
                    "error parsing field [" + name() + "], expected an object but got " + json);
        }
        JsonFields fields = object.fields(name());
        Json above = fields.get("gt");
        Json from = fields.get("gte");
        Json below = fields.get("lt");
        Json to = fields.get("lte");
        fields.finish(key -> ErrorCode.MAPPER_PARSING.error(
                "error parsing field [" + name() + "], with unknown parameter [" + key + "]"));
        RangeBounds bounds = new RangeBounds(
                end(above == null ? from : above), end(below == null ? to : below), above == null, below == null);
        byte[][] ends = element == Element.IP ? IpFieldType.range(bounds) : encode(numbers.range(bounds));
        if (ends == null) {
            throw LarchException.illegalArgument(
                    "min value (" + bounds.from() + ") is greater than max value (" + bounds.to() + ")");
        }
        return ends;
    }

    private @Nullable Object end(@Nullable Json given) {
        if (given == null) {
            return null;
        }
        return switch (element) {
            case IP -> given.asString(name());
            case DATE -> DateMath.parseMillis(plainDate(given), formatter, 0, false, null);
            case NUMBER -> numbers.toNumber(numbers.read(SourceValue.of(given), coerce));
        };
    }

    private String plainDate(Json given) {
        String text = given.asString(name());
        if (DateMath.usesNow(text)) {
            throw LarchException.illegalArgument("now is not supported at indexing time");
        }
        return text;
    }

    private byte @Nullable [][] encode(LongEncodedFieldType.RawRange range) {
        long first = numbers.isWhole() ? range.first() : Math.max(range.first(), numbers.infinity(-1));
        long last = numbers.isWhole() ? range.last() : Math.min(range.last(), numbers.infinity(1));
        return first > last ? null : new byte[][] {LongPoint.pack(first).bytes, LongPoint.pack(last).bytes};
    }

    private Object show(byte[] end, DateFormatter dates) {
        return switch (element) {
            case IP -> IpAddresses.format(end, 0);
            case DATE -> dates.format(LongPoint.decodeDimension(end, 0));
            case NUMBER -> numbers.toNumber(LongPoint.decodeDimension(end, 0));
        };
    }

    @Override
    public Query termQuery(Object value, QueryScope scope) {
        return rangeQuery(new RangeBounds(value, value, true, true), scope);
    }

    @Override
    public Query rangeQuery(RangeBounds bounds, QueryScope scope) {
        requireIndexed();
        byte[][] ends = switch (element) {
            case IP -> IpFieldType.range(bounds);
            case DATE -> encode(DateFieldType.range(bounds, formatter, false, scope));
            case NUMBER -> encode(numbers.range(bounds));
        };
        if (ends == null) {
            return new MatchNoDocsQuery("the range is empty");
        }
        return boosted(
                element == Element.IP ? addressQuery(ends, bounds.relation()) : numberQuery(ends, bounds.relation()));
    }

    private Query addressQuery(byte[][] ends, RangeBounds.Relation relation) {
        InetAddress first = InetAddressPoint.decode(ends[0]);
        InetAddress last = InetAddressPoint.decode(ends[1]);
        return switch (relation) {
            case INTERSECTS -> InetAddressRange.newIntersectsQuery(name(), first, last);
            case WITHIN -> InetAddressRange.newWithinQuery(name(), first, last);
            case CONTAINS -> InetAddressRange.newContainsQuery(name(), first, last);
        };
    }

    private Query numberQuery(byte[][] ends, RangeBounds.Relation relation) {
        long[] first = {LongPoint.decodeDimension(ends[0], 0)};
        long[] last = {LongPoint.decodeDimension(ends[1], 0)};
        return switch (relation) {
            case INTERSECTS -> LongRange.newIntersectsQuery(name(), first, last);
            case WITHIN -> LongRange.newWithinQuery(name(), first, last);
            case CONTAINS -> LongRange.newContainsQuery(name(), first, last);
        };
    }

    @Override
    public ValueKind valueKind() {
        return fromDocValues(ValueKind.RANGE);
    }

    /** The format of the ends, in which a histogram prints its keys. */
    @Override
    public ValueFormat valueFormat(@Nullable String format, @Nullable ZoneId zone) {
        if (element != Element.DATE) {
            return plain(ValueFormat.RAW, format, zone);
        }
        DateFormatter chosen =
                format == null ? formatter : DateFormatter.of(format).withLocale(formatter.locale());
        return ValueFormat.Dates.of(zone == null ? chosen : chosen.withZone(zone), false);
    }

    @Override
    public Object valueFromSource(Json value, @Nullable String format) {
        if (value instanceof JsonString(String block)) {
            return IpAddresses.format(read(value)[0], 0) + block.substring(block.indexOf('/'));
        }
        DateFormatter dates =
                format == null ? formatter : DateFormatter.of(format).withLocale(formatter.locale());
        JsonObject.Builder shown = JsonObject.builder();
        value.asObject(name()).forEach((key, given) -> {
            Object end = given.isNull() ? null : end(given);
            shown.put(
                    key,
                    switch (end) {
                        case Long millis when element == Element.DATE -> dates.format(millis);
                        case String address -> IpAddresses.format(IpAddresses.parse(address), 0);
                        case null, default -> end;
                    });
        });
        return shown.build();
    }
}
