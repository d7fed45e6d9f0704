package dev.larch.cluster.machine;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.apache.lucene.util.BitUtil;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Builds a log entry from zig-zag variable-length numbers and UTF-8 text. */
final class EntryOutput {
    private static final int MAX_NUMBER_BYTES = 10;

    private byte[] bytes = new byte[64];
    private int length;

    EntryOutput putByte(int value) {
        reserve(1);
        bytes[length++] = (byte) value;
        return this;
    }

    EntryOutput putNumber(long value) {
        reserve(MAX_NUMBER_BYTES);
        long rest = BitUtil.zigZagEncode(value);
        while ((rest & ~0x7FL) != 0) {
            bytes[length++] = (byte) (rest | 0x80);
            rest >>>= 7;
        }
        bytes[length++] = (byte) rest;
        return this;
    }

    EntryOutput putOptionalNumber(@Nullable Long value) {
        return value == null ? putByte(0) : putByte(1).putNumber(value);
    }

    EntryOutput putText(String text) {
        byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
        return putNumber(encoded.length).putBytes(new BytesRef(encoded));
    }

    EntryOutput putOptionalText(@Nullable String text) {
        return text == null ? putByte(0) : putByte(1).putText(text);
    }

    EntryOutput putBytes(BytesRef run) {
        reserve(run.length);
        System.arraycopy(run.bytes, run.offset, bytes, length, run.length);
        length += run.length;
        return this;
    }

    /** Sizes the buffer for the entry's last bytes, which spares {@link #toBytes} a copy. */
    void reserveExactly(int remaining) {
        bytes = Arrays.copyOf(bytes, Math.addExact(length, remaining));
    }

    byte[] toBytes() {
        return length == bytes.length ? bytes : Arrays.copyOf(bytes, length);
    }

    private void reserve(int extra) {
        if (extra > bytes.length - length) {
            bytes = Arrays.copyOf(bytes, Math.max(bytes.length * 2, Math.addExact(length, extra)));
        }
    }
}
