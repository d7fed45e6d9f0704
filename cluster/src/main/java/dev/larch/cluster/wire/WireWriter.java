package dev.larch.cluster.wire;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.time.DateFormatter;
import java.io.IOException;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import org.apache.lucene.store.ByteBuffersDataOutput;
import org.apache.lucene.store.DataOutput;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Writes one message. */
final class WireWriter {
    /** The items of a bulk request all point into one array, which must travel once. */
    static final int SHARED_BYTES = 64;

    private final ByteBuffersDataOutput out = new ByteBuffersDataOutput();
    private final Map<Class<?>, Integer> types = new HashMap<>();
    private final Map<DateFormatter, Integer> dateFormats = new HashMap<>();
    private final IdentityHashMap<byte[], Integer> sharedBytes = new IdentityHashMap<>(2);

    List<ByteBuffer> buffers() {
        return out.toBufferList();
    }

    void write(@Nullable Object value, int depth) throws IOException, ReflectiveOperationException {
        if (depth > WireCodec.MAX_DEPTH) {
            throw new IllegalArgumentException("it is nested more than " + WireCodec.MAX_DEPTH + " deep");
        }
        switch (value) {
            case null -> tag(Tag.NULL);
            case String text -> writeText(text);
            case Long number -> tag(Tag.LONG).writeZLong(number);
            case Integer number -> tag(Tag.INTEGER).writeZInt(number);
            case Boolean flag -> tag(flag ? Tag.TRUE : Tag.FALSE);
            case Record record -> writeRecord(record, depth);
            case Enum<?> constant -> {
                writeType(Tag.ENUM, constant.getDeclaringClass());
                out.writeVInt(constant.ordinal());
            }
            case byte[] bytes -> writeBytes(bytes);
            case List<?> list -> writeAll(Tag.LIST, list, depth);
            case Set<?> set -> {
                boolean sorted = set instanceof SortedSet<?> ordered && ordered.comparator() == null;
                writeAll(sorted ? Tag.SORTED_SET : Tag.SET, set, depth);
            }
            case Collection<?> collection -> writeAll(Tag.LIST, collection, depth);
            case Map<?, ?> map -> writeMap(map, depth);
            default -> writeLessCommon(value, depth);
        }
    }

    private void writeLessCommon(Object value, int depth) throws IOException, ReflectiveOperationException {
        switch (value) {
            case Double number -> tag(Tag.DOUBLE).writeLong(Double.doubleToRawLongBits(number));
            case Float number -> tag(Tag.FLOAT).writeInt(Float.floatToRawIntBits(number));
            case Byte number -> tag(Tag.BYTE).writeByte(number);
            case Short number -> tag(Tag.SHORT).writeShort(number);
            case Character letter -> tag(Tag.CHARACTER).writeVInt(letter);
            case BigInteger number -> tag(Tag.BIG_INTEGER).writeString(number.toString());
            case BigDecimal number -> tag(Tag.BIG_DECIMAL).writeString(number.toString());
            case BytesRef bytes -> {
                tag(Tag.BYTES_REF).writeVInt(bytes.length);
                out.writeBytes(bytes.bytes, bytes.offset, bytes.length);
            }
            case Optional<?> optional -> {
                tag(Tag.OPTIONAL);
                write(optional.orElse(null), depth + 1);
            }
            case Duration duration -> {
                tag(Tag.DURATION).writeZLong(duration.getSeconds());
                out.writeVInt(duration.getNano());
            }
            case Instant instant -> {
                tag(Tag.INSTANT).writeZLong(instant.getEpochSecond());
                out.writeVInt(instant.getNano());
            }
            case ZoneId zone -> tag(Tag.ZONE).writeString(zone.getId());
            case ZonedDateTime time -> tag(Tag.ZONED_TIME).writeString(time.toString());
            case Locale locale -> tag(Tag.LOCALE).writeString(locale.toLanguageTag());
            case DateFormatter formatter -> writeDateFormat(formatter);
            case LarchException error -> {
                tag(Tag.ERROR);
                write(ErrorJson.encode(error), depth + 1);
                write(error.writeFailure(), depth + 1);
            }
            default -> writeArray(value, depth);
        }
    }

    private DataOutput tag(Tag tag) {
        out.writeByte((byte) tag.ordinal());
        return out;
    }

    private void writeText(String text) throws IOException {
        boolean hasSurrogate = false;
        for (int position = 0; position < text.length() && !hasSurrogate; position++) {
            hasSurrogate = Character.isSurrogate(text.charAt(position));
        }
        if (hasSurrogate) {
            tag(Tag.CHARACTERS).writeVInt(text.length());
            for (int position = 0; position < text.length(); position++) {
                out.writeVInt(text.charAt(position));
            }
        } else {
            byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
            tag(Tag.TEXT).writeVInt(bytes.length);
            out.writeBytes(bytes);
        }
    }

    private void writeBytes(byte[] bytes) throws IOException {
        Integer earlier = bytes.length < SHARED_BYTES ? null : sharedBytes.putIfAbsent(bytes, sharedBytes.size());
        if (earlier == null) {
            tag(Tag.BYTES).writeVInt(bytes.length);
            out.writeBytes(bytes);
        } else {
            tag(Tag.SAME_BYTES).writeVInt(earlier);
        }
    }

    /** Each bucket of a result may have the format, and the other end should compile it once. */
    private void writeDateFormat(DateFormatter formatter) throws IOException {
        int next = dateFormats.size();
        Integer earlier = dateFormats.putIfAbsent(formatter, next);
        tag(Tag.DATE_FORMAT).writeVInt(earlier == null ? next : earlier);
        if (earlier == null) {
            out.writeString(formatter.pattern());
            out.writeString(formatter.locale().toLanguageTag());
            out.writeString(formatter.zone().getId());
        }
    }

    /** A class is named the first time that it appears, and numbered from then on. */
    private void writeType(Tag tag, Class<?> type) throws IOException {
        int next = types.size();
        Integer earlier = types.putIfAbsent(type, next);
        tag(tag).writeVInt(earlier == null ? next : earlier);
        if (earlier == null) {
            if (!WireTypes.isAllowed(type.getName())) {
                throw refuse(type);
            }
            out.writeString(type.getName());
        }
    }

    private void writeRecord(Record record, int depth) throws IOException, ReflectiveOperationException {
        writeType(Tag.RECORD, record.getClass());
        RecordShape shape = RecordShape.of(record.getClass());
        for (int position = 0; position < shape.size(); position++) {
            write(shape.component(record, position), depth + 1);
        }
    }

    private void writeAll(Tag tag, Collection<?> values, int depth) throws IOException, ReflectiveOperationException {
        Object[] elements = values.toArray();
        tag(tag).writeVInt(elements.length);
        for (Object element : elements) {
            write(element, depth + 1);
        }
    }

    private void writeMap(Map<?, ?> map, int depth) throws IOException, ReflectiveOperationException {
        boolean sorted = map instanceof SortedMap<?, ?> ordered && ordered.comparator() == null;
        List<Map.Entry<?, ?>> entries = new ArrayList<>(map.entrySet());
        tag(sorted ? Tag.SORTED_MAP : Tag.MAP).writeVInt(entries.size());
        for (Map.Entry<?, ?> entry : entries) {
            write(entry.getKey(), depth + 1);
            write(entry.getValue(), depth + 1);
        }
    }

    private void writeArray(Object array, int depth) throws IOException, ReflectiveOperationException {
        Class<?> elementType = array.getClass().getComponentType();
        if (elementType == null) {
            throw refuse(array.getClass());
        }
        writeType(Tag.ARRAY, elementType);
        int length = Array.getLength(array);
        out.writeVInt(length);
        for (int position = 0; position < length; position++) {
            switch (array) {
                case long[] longs -> out.writeZLong(longs[position]);
                case int[] integers -> out.writeZInt(integers[position]);
                case double[] doubles -> out.writeLong(Double.doubleToRawLongBits(doubles[position]));
                default -> write(Array.get(array, position), depth + 1);
            }
        }
    }

    private static IllegalArgumentException refuse(Class<?> type) {
        return new IllegalArgumentException("[" + type.getName() + "] cannot cross the network");
    }
}
