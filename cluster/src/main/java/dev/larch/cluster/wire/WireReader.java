package dev.larch.cluster.wire;

import dev.larch.common.error.WriteFailure;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.json.Json;
import dev.larch.common.time.DateFormatter;
import java.io.EOFException;
import java.io.IOException;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Reads one message. No length in it is trusted beyond the bytes that are left. */
final class WireReader {
    private final byte[] bytes;
    private final ByteArrayDataInput in;
    private final List<Class<?>> types = new ArrayList<>();
    private final List<byte[]> sharedBytes = new ArrayList<>();
    private final List<DateFormatter> dateFormats = new ArrayList<>();

    WireReader(byte[] bytes) {
        this.bytes = bytes;
        this.in = new ByteArrayDataInput(bytes);
    }

    @Nullable
    Object readWhole() throws IOException, ReflectiveOperationException {
        Object value = read(0);
        if (!in.eof()) {
            throw new IOException("bytes are left over");
        }
        return value;
    }

    private @Nullable Object read(int depth) throws IOException, ReflectiveOperationException {
        if (depth > WireCodec.MAX_DEPTH) {
            throw new IOException("it is nested more than " + WireCodec.MAX_DEPTH + " deep");
        }
        return switch (Tag.of(in.readByte())) {
            case NULL -> null;
            case TRUE -> Boolean.TRUE;
            case FALSE -> Boolean.FALSE;
            case BYTE -> Byte.valueOf(in.readByte());
            case SHORT -> Short.valueOf(in.readShort());
            case CHARACTER -> Character.valueOf((char) in.readVInt());
            case INTEGER -> Integer.valueOf(in.readZInt());
            case LONG -> Long.valueOf(in.readZLong());
            case FLOAT -> Float.valueOf(Float.intBitsToFloat(in.readInt()));
            case DOUBLE -> Double.valueOf(Double.longBitsToDouble(in.readLong()));
            case BIG_INTEGER -> new BigInteger(readText());
            case BIG_DECIMAL -> new BigDecimal(readText());
            case TEXT -> readText();
            case CHARACTERS -> readCharacters();
            case BYTES -> share(readBytes());
            case SAME_BYTES -> sharedBytes.get(in.readVInt());
            case BYTES_REF -> new BytesRef(readBytes());
            case ARRAY -> readArray(depth);
            case LIST -> readAll(ArrayList::new, depth);
            case SET -> readAll(LinkedHashSet::newLinkedHashSet, depth);
            case SORTED_SET -> readAll(_ -> new TreeSet<>(), depth);
            case MAP -> readMap(new LinkedHashMap<>(), depth);
            case SORTED_MAP -> readMap(new TreeMap<>(), depth);
            case OPTIONAL -> Optional.ofNullable(read(depth + 1));
            case DURATION -> Duration.ofSeconds(in.readZLong(), in.readVInt());
            case INSTANT -> Instant.ofEpochSecond(in.readZLong(), in.readVInt());
            case ZONE -> ZoneId.of(readText());
            case ZONED_TIME -> ZonedDateTime.parse(readText());
            case LOCALE -> Locale.forLanguageTag(readText());
            case ERROR ->
                ErrorJson.decode((Json) Objects.requireNonNull(read(depth + 1)))
                        .withWriteFailure((WriteFailure) Objects.requireNonNull(read(depth + 1)));
            case ENUM -> readType().getEnumConstants()[in.readVInt()];
            case RECORD -> readRecord(depth);
            case DATE_FORMAT -> readDateFormat();
        };
    }

    private DateFormatter readDateFormat() throws IOException {
        int number = in.readVInt();
        if (number == dateFormats.size()) {
            dateFormats.add(DateFormatter.of(readText())
                    .withLocale(Locale.forLanguageTag(readText()))
                    .withZone(ZoneId.of(readText())));
        }
        return dateFormats.get(number);
    }

    /** A count of things that take a byte or more each. */
    private int readLength() throws IOException {
        int length = in.readVInt();
        if (length < 0 || length > bytes.length - in.getPosition()) {
            throw new EOFException("a length of " + length + " runs past the end");
        }
        return length;
    }

    private String readText() throws IOException {
        int length = readLength();
        String text = new String(bytes, in.getPosition(), length, StandardCharsets.UTF_8);
        in.skipBytes(length);
        return text;
    }

    private String readCharacters() throws IOException {
        char[] characters = new char[readLength()];
        for (int position = 0; position < characters.length; position++) {
            characters[position] = (char) in.readVInt();
        }
        return new String(characters);
    }

    private byte[] readBytes() throws IOException {
        byte[] read = new byte[readLength()];
        in.readBytes(read, 0, read.length);
        return read;
    }

    private byte[] share(byte[] read) {
        if (read.length >= WireWriter.SHARED_BYTES) {
            sharedBytes.add(read);
        }
        return read;
    }

    private Class<?> readType() throws IOException, ClassNotFoundException {
        int number = in.readVInt();
        if (number == types.size()) {
            types.add(WireTypes.find(readText()));
        }
        return types.get(number);
    }

    private Object readRecord(int depth) throws IOException, ReflectiveOperationException {
        Class<?> type = readType();
        if (!type.isRecord()) {
            throw new IOException("[" + type.getName() + "] is not a record");
        }
        RecordShape shape = RecordShape.of(type);
        @Nullable Object[] components = new Object[shape.size()];
        for (int position = 0; position < components.length; position++) {
            components[position] = read(depth + 1);
        }
        return shape.create(components);
    }

    private Object readAll(IntFunction<Collection<@Nullable Object>> create, int depth)
            throws IOException, ReflectiveOperationException {
        int length = readLength();
        Collection<@Nullable Object> values = create.apply(length);
        for (int position = 0; position < length; position++) {
            values.add(read(depth + 1));
        }
        return values;
    }

    private Object readMap(Map<@Nullable Object, @Nullable Object> map, int depth)
            throws IOException, ReflectiveOperationException {
        int length = readLength();
        for (int position = 0; position < length; position++) {
            map.put(read(depth + 1), read(depth + 1));
        }
        return map;
    }

    private Object readArray(int depth) throws IOException, ReflectiveOperationException {
        Class<?> elementType = readType();
        int length = readLength();
        Object array = Array.newInstance(elementType, length);
        for (int position = 0; position < length; position++) {
            switch (array) {
                case long[] longs -> longs[position] = in.readZLong();
                case int[] integers -> integers[position] = in.readZInt();
                case double[] doubles -> doubles[position] = Double.longBitsToDouble(in.readLong());
                default -> Array.set(array, position, read(depth + 1));
            }
        }
        return array;
    }
}
