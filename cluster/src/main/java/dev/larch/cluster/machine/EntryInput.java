package dev.larch.cluster.machine;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.nio.charset.StandardCharsets;
import org.apache.lucene.util.BitUtil;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Reads what {@link EntryOutput} wrote. */
final class EntryInput {
    private final byte[] bytes;
    private int position;

    EntryInput(byte[] bytes) {
        this.bytes = bytes;
    }

    int getByte() {
        return bytes[take(1)] & 0xFF;
    }

    long getNumber() {
        long value = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            int next = getByte();
            value |= (long) (next & 0x7F) << shift;
            if (next < 0x80) {
                return BitUtil.zigZagDecode(value);
            }
        }
        throw malformed();
    }

    /** A count of things that each take at least a byte of what is left. */
    int getLength() {
        long length = getNumber();
        if (length < 0 || length > bytes.length - position) {
            throw malformed();
        }
        return (int) length;
    }

    @Nullable
    Long getOptionalNumber() {
        return getByte() == 0 ? null : getNumber();
    }

    String getText() {
        int length = getLength();
        return new String(bytes, take(length), length, StandardCharsets.UTF_8);
    }

    @Nullable
    String getOptionalText() {
        return getByte() == 0 ? null : getText();
    }

    /** Points a run whose length is known at the next bytes, without copying them. */
    void locate(BytesRef run) {
        run.bytes = bytes;
        run.offset = take(run.length);
    }

    private int take(int count) {
        if (count > bytes.length - position) {
            throw malformed();
        }
        position += count;
        return position - count;
    }

    private static LarchException malformed() {
        return ErrorCode.TRANSLOG_CORRUPTED.error("an entry of the log ends early or is malformed");
    }
}
