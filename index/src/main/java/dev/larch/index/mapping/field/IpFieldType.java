package dev.larch.index.mapping.field;

import dev.larch.common.json.Json;
import dev.larch.index.mapping.option.Option;
import dev.larch.index.mapping.value.IpAddresses;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.index.mapping.value.ValueKind;
import java.net.InetAddress;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.document.InetAddressPoint;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.index.DocValuesType;
import org.apache.lucene.index.IndexableFieldType;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.SortField;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** The type {@code ip}: an IPv4 or IPv6 address. A query may give a block, such as {@code 10.0.0.0/8}. */
public final class IpFieldType extends FieldType {
    static final List<Option<?>> OPTIONS = FieldOptions.basicAnd(
            FieldOptions.nullValue(json -> IpAddresses.format(IpAddresses.parse(json.asString("null_value")), 0)),
            FieldOptions.IGNORE_MALFORMED);

    private final IndexableFieldType luceneType;

    IpFieldType(FieldDefinition definition) {
        super(definition);
        DocValuesType docValues = hasDocValues() ? DocValuesType.SORTED_SET : DocValuesType.NONE;
        luceneType = LuceneFields.pointType(isSearchable(), 1, IpAddresses.BYTES, docValues, false);
    }

    /** The first and last address within the bounds, or null if there is none. */
    static byte @Nullable [][] range(RangeBounds bounds) {
        byte[] first = bounds.from() == null ? IpAddresses.lowest() : bound(bounds.from(), bounds.includeFrom(), 1);
        byte[] last = bounds.to() == null ? IpAddresses.highest() : bound(bounds.to(), bounds.includeTo(), -1);
        return first == null || last == null || Arrays.compareUnsigned(first, last) > 0
                ? null
                : new byte[][] {first, last};
    }

    private static byte @Nullable [] bound(Object value, boolean inclusive, int inwards) {
        byte[] address = IpAddresses.parse(text(value));
        return inclusive ? address : IpAddresses.step(address, inwards);
    }

    @Override
    public void index(SourceValue value, FieldSink sink) {
        BytesRef address = new BytesRef(IpAddresses.parse(value.text()));
        if (isSearchable() || hasDocValues()) {
            sink.add(LuceneFields.bytes(name(), luceneType, address));
        }
        if (isStored()) {
            sink.add(new StoredField(name(), address));
        }
        markPresent(sink);
    }

    @Override
    public Query termQuery(Object value, QueryScope scope) {
        String text = text(value);
        return text.contains("/")
                ? between(IpAddresses.parseBlock(text))
                : rangeQuery(new RangeBounds(text, text, true, true), scope);
    }

    @Override
    public Query termsQuery(List<?> values, QueryScope scope) {
        if (values.stream().anyMatch(value -> text(value).contains("/"))) {
            return super.termsQuery(values, scope);
        }
        requireIndexed();
        return InetAddressPoint.newSetQuery(
                name(),
                values.stream()
                        .map(value -> InetAddressPoint.decode(IpAddresses.parse(text(value))))
                        .toArray(InetAddress[]::new));
    }

    @Override
    public Query rangeQuery(RangeBounds bounds, QueryScope scope) {
        byte[][] range = range(bounds);
        return range == null ? new MatchNoDocsQuery("no address lies in the range") : between(range);
    }

    private Query between(byte[][] range) {
        requireIndexed();
        return InetAddressPoint.newRangeQuery(
                name(), InetAddressPoint.decode(range[0]), InetAddressPoint.decode(range[1]));
    }

    @Override
    public ValueKind valueKind() {
        return fromDocValues(ValueKind.BYTES);
    }

    @Override
    public ValueFormat valueFormat(@Nullable String format, @Nullable ZoneId zone) {
        return plain(ValueFormat.IP, format, zone);
    }

    @Override
    public @Nullable SortField sortField(boolean reverse, boolean max, @Nullable Object missing) {
        return TermBasedFieldType.sortOnOrdinals(this, reverse, max, missing);
    }

    @Override
    public Object valueFromSource(Json value, @Nullable String format) {
        refuseFormat(format);
        return IpAddresses.format(IpAddresses.parse(value.asString(name())), 0);
    }

    @Override
    public Object valueFromStored(Object stored) {
        return IpAddresses.format((byte[]) stored, 0);
    }
}
