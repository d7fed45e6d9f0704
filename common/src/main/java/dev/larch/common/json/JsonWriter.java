package dev.larch.common.json;

import dev.larch.common.unit.ByteSizes;
import dev.larch.common.unit.Durations;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.io.NumberOutput;

/**
 * Writes compact UTF-8 JSON into a growing buffer. It is not Jackson's generator because replies are mostly stored
 * documents, and this copies their bytes straight in. A {@link JsonPrinter} may hand out a writer that builds a tree,
 * indented text or another format instead; the buffer of such a writer stays empty. Not thread-safe.
 */
public sealed class JsonWriter permits SinkWriter {
    private static final byte[] HEX = "0123456789ABCDEF".getBytes(StandardCharsets.US_ASCII);
    private static final int MAX_BYTES_PER_CHAR = 6;
    private static final int MAX_LONG_LENGTH = 20;
    private static final int CHUNK_CHARS = 1024;

    private final boolean human;
    private final @Nullable LongConsumer onResize;
    /** Others parse an unread object and print it anew, so that it fits on a line whatever its text looked like. */
    private final boolean copiesUnread;

    private byte[] buffer;
    private int length;
    private boolean needsComma;

    public JsonWriter() {
        this(false, 256);
    }

    /** With {@code human}, sizes and durations are also written in a readable form. */
    public JsonWriter(boolean human, int initialCapacity) {
        this(human, initialCapacity, null);
    }

    /**
     * The listener is told the size of each buffer before it is made, and may throw to prevent that. When a buffer is
     * dropped, it is told that size negated.
     */
    public JsonWriter(boolean human, int initialCapacity, @Nullable LongConsumer onResize) {
        this(human, initialCapacity, onResize, false);
    }

    JsonWriter(boolean human, int initialCapacity, @Nullable LongConsumer onResize, boolean copiesUnread) {
        if (onResize != null) {
            onResize.accept(initialCapacity);
        }
        this.onResize = onResize;
        this.copiesUnread = copiesUnread;
        this.human = human;
        this.buffer = new byte[initialCapacity];
    }

    public boolean human() {
        return human;
    }

    public JsonWriter beginObject() {
        return open('{');
    }

    public JsonWriter beginObject(String name) {
        return name(name).beginObject();
    }

    public JsonWriter endObject() {
        return close('}');
    }

    public JsonWriter beginArray() {
        return open('[');
    }

    public JsonWriter beginArray(String name) {
        return name(name).beginArray();
    }

    public JsonWriter endArray() {
        return close(']');
    }

    public JsonWriter name(String name) {
        separate();
        quoted(name);
        append(':');
        needsComma = false;
        return this;
    }

    public JsonWriter nullValue() {
        return ascii("null");
    }

    public JsonWriter value(@Nullable String value) {
        if (value == null) {
            return nullValue();
        }
        separate();
        quoted(value);
        return this;
    }

    public JsonWriter value(long value) {
        separate();
        reserve(MAX_LONG_LENGTH);
        length = NumberOutput.outputLong(value, buffer, length);
        return this;
    }

    /** Infinities and NaN, which JSON lacks, are written as strings. */
    public JsonWriter value(double value) {
        return Double.isFinite(value) ? ascii(Double.toString(value)) : value(Double.toString(value));
    }

    public JsonWriter value(float value) {
        return Float.isFinite(value) ? ascii(Float.toString(value)) : value(Float.toString(value));
    }

    public JsonWriter value(boolean value) {
        return ascii(value ? "true" : "false");
    }

    /** Writes a {@link JsonWritable}, or anything that {@link Json#of} takes. */
    public JsonWriter value(@Nullable Object value) {
        if (value instanceof JsonWritable writable) {
            writable.writeTo(this);
            return this;
        }
        return switch (Json.of(value)) {
            case JsonNull _ -> nullValue();
            case JsonString string -> value(string.value());
            case JsonBoolean bool -> value(bool.value());
            case JsonNumber number -> number(number.value());
            case JsonObject object -> object(object);
            case JsonArray array -> {
                beginArray();
                array.elements().forEach(this::value);
                yield endArray();
            }
        };
    }

    /** Copies a complete JSON value in as it is. */
    public JsonWriter rawValue(byte[] json, int offset, int count) {
        separate();
        reserve(count);
        System.arraycopy(json, offset, buffer, length, count);
        length += count;
        return this;
    }

    public JsonWriter rawField(String name, byte[] json) {
        return name(name).rawValue(json, 0, json.length);
    }

    /** Copies members that another writer has written, without braces, into the object that is open. */
    public JsonWriter rawMembers(byte[] members) {
        return rawValue(members, 0, members.length);
    }

    /** Writes an object's members into the object that is open. */
    public JsonWriter members(JsonObject object) {
        object.forEach(this::field);
        return this;
    }

    public JsonWriter field(String name, @Nullable String value) {
        return name(name).value(value);
    }

    public JsonWriter field(String name, long value) {
        return name(name).value(value);
    }

    public JsonWriter field(String name, double value) {
        return name(name).value(value);
    }

    public JsonWriter field(String name, float value) {
        return name(name).value(value);
    }

    public JsonWriter field(String name, boolean value) {
        return name(name).value(value);
    }

    public JsonWriter field(String name, @Nullable Object value) {
        return name(name).value(value);
    }

    public JsonWriter fieldIfPresent(String name, @Nullable Object value) {
        return value == null ? this : field(name, value);
    }

    /** Writes a size such as {@code size_in_bytes}, after {@code size} if the reader is human. */
    public JsonWriter bytesField(String rawName, String readableName, long bytes) {
        if (human) {
            field(readableName, ByteSizes.format(bytes));
        }
        return field(rawName, bytes);
    }

    /** Writes a duration such as {@code time_in_millis}, after {@code time} if the reader is human. */
    public JsonWriter millisField(String rawName, String readableName, long millis) {
        if (human) {
            field(readableName, Durations.format(Duration.ofMillis(millis)));
        }
        return field(rawName, millis);
    }

    /** The buffer, valid up to {@link #length}, for a caller that wants to avoid a copy. */
    public byte[] buffer() {
        return buffer;
    }

    public int length() {
        return length;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(buffer, length);
    }

    /** Appends ASCII that separates values, in place of the comma that the next one would get. */
    JsonWriter punctuation(String text) {
        needsComma = false;
        ascii(text);
        needsComma = false;
        return this;
    }

    JsonWriter bigNumber(Number number) {
        return ascii(number.toString());
    }

    private JsonWriter object(JsonObject object) {
        if (copiesUnread && object.members() instanceof UnreadMembers unread) {
            return rawValue(unread.text(), 0, unread.text().length);
        }
        return beginObject().members(object).endObject();
    }

    private JsonWriter number(Number number) {
        return switch (number) {
            case Integer _, Long _ -> value(number.longValue());
            case Double fraction -> value(fraction.doubleValue());
            case Float fraction -> value(fraction.floatValue());
            default -> bigNumber(number);
        };
    }

    private JsonWriter open(char bracket) {
        separate();
        append(bracket);
        needsComma = false;
        return this;
    }

    private JsonWriter close(char bracket) {
        append(bracket);
        needsComma = true;
        return this;
    }

    private JsonWriter ascii(String text) {
        separate();
        reserve(text.length());
        for (int index = 0; index < text.length(); index++) {
            buffer[length++] = (byte) text.charAt(index);
        }
        return this;
    }

    private void separate() {
        if (needsComma) {
            append(',');
        }
        needsComma = true;
    }

    private void quoted(String text) {
        append('"');
        int index = 0;
        while (index < text.length()) {
            int end = Math.min(text.length(), index + CHUNK_CHARS);
            reserve((end - index + 1) * MAX_BYTES_PER_CHAR);
            byte[] bytes = buffer;
            int position = length;
            while (index < end) {
                char character = text.charAt(index);
                if (character >= ' ' && character < 0x80 && character != '"' && character != '\\') {
                    bytes[position++] = (byte) character;
                    index++;
                } else {
                    int codePoint = text.codePointAt(index);
                    position = special(codePoint, bytes, position);
                    index += Character.charCount(codePoint);
                }
            }
            length = position;
        }
        append('"');
    }

    private static int special(int codePoint, byte[] bytes, int start) {
        int position = start;
        int shortEscape = "\"\\\n\r\t\b\f".indexOf(codePoint);
        if (shortEscape >= 0) {
            bytes[position++] = '\\';
            bytes[position++] = (byte) "\"\\nrtbf".charAt(shortEscape);
        } else if (codePoint < ' ' || (codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE)) {
            bytes[position++] = '\\';
            bytes[position++] = 'u';
            for (int shift = 12; shift >= 0; shift -= 4) {
                bytes[position++] = HEX[(codePoint >> shift) & 0xF];
            }
        } else {
            int continuations = codePoint < 0x800 ? 1 : codePoint < 0x10000 ? 2 : 3;
            bytes[position++] = (byte) ((0xFF80 >> continuations) | (codePoint >> (6 * continuations)));
            for (int shift = 6 * (continuations - 1); shift >= 0; shift -= 6) {
                bytes[position++] = (byte) (0x80 | ((codePoint >> shift) & 0x3F));
            }
        }
        return position;
    }

    private void append(char character) {
        reserve(1);
        buffer[length++] = (byte) character;
    }

    private void reserve(int extra) {
        if (extra > buffer.length - length) {
            grow(Math.max(buffer.length * 2, Math.addExact(length, extra)));
        }
    }

    private void grow(int capacity) {
        int oldCapacity = buffer.length;
        if (onResize != null) {
            onResize.accept(capacity);
        }
        buffer = Arrays.copyOf(buffer, capacity);
        if (onResize != null) {
            onResize.accept(-oldCapacity);
        }
    }
}
