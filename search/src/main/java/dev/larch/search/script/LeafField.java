package dev.larch.search.script;

import dev.larch.common.error.LarchException;
import dev.larch.index.geo.GeoPoint;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.value.DateUnit;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.index.mapping.value.ValueKind;
import dev.larch.script.ScriptBytes;
import dev.larch.script.ScriptDate;
import dev.larch.script.ScriptGeoPoint;
import java.io.IOException;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.SortedNumericDocValues;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Reads one field's doc values in a segment as the values that scripts see. */
final class LeafField {
    private static final Object[] NONE = {};

    private final FieldType field;
    private final LeafReader reader;
    private final ValueKind kind;
    private final ValueFormat format;
    private @Nullable SortedNumericDocValues numbers;
    private @Nullable SortedSetDocValues ordinals;
    private FieldValueList values = new FieldValueList(NONE);
    private int current = -1;

    LeafField(FieldType field, LeafReader reader) {
        this.field = field;
        this.reader = reader;
        this.kind = field.valueKind();
        if (kind == ValueKind.RANGE) {
            throw new IllegalArgumentException("scripts cannot read the range field [" + field.name() + "]");
        }
        this.format = field.valueFormat(null, null);
    }

    FieldValueList valuesOf(int document) {
        if (document == current) {
            return values;
        }
        if (document < current) {
            numbers = null;
            ordinals = null;
        }
        try {
            Object[] read = kind == ValueKind.BYTES ? readOrdinals(document) : readNumbers(document);
            values = kind == ValueKind.GEO_POINT ? new GeoPointList(read) : new FieldValueList(read);
        } catch (IOException failure) {
            throw LarchException.from(failure);
        }
        current = document;
        return values;
    }

    private Object[] readNumbers(int document) throws IOException {
        if (numbers == null) {
            numbers = field.numbers(reader);
        }
        Object[] read = numbers.advanceExact(document) ? new Object[numbers.docValueCount()] : NONE;
        for (int index = 0; index < read.length; index++) {
            read[index] = decode(numbers.nextValue());
        }
        return read;
    }

    private Object decode(long raw) {
        if (kind == ValueKind.DOUBLE) {
            return field.toDouble(raw);
        }
        if (kind == ValueKind.GEO_POINT) {
            return new ScriptGeoPoint(GeoPoint.decodeLat(raw), GeoPoint.decodeLon(raw));
        }
        DateUnit dates = field.dateUnit();
        if (dates != null) {
            return ScriptDate.of(dates.toInstant(raw));
        }
        if (format == ValueFormat.BOOLEAN) {
            return raw != 0;
        }
        return raw;
    }

    private Object[] readOrdinals(int document) throws IOException {
        if (ordinals == null) {
            ordinals = field.ordinals(reader);
        }
        Object[] read = ordinals.advanceExact(document) ? new Object[ordinals.docValueCount()] : NONE;
        for (int index = 0; index < read.length; index++) {
            BytesRef bytes = ordinals.lookupOrd(ordinals.nextOrd());
            read[index] = format == ValueFormat.BINARY
                    ? new ScriptBytes(BytesRef.deepCopyOf(bytes).bytes)
                    : format.format(bytes);
        }
        return read;
    }
}
