package dev.larch.cluster.log;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * What precedes each entry in a log file. Its own checksum is salted per file, so that no bytes of a user's document
 * can pass for a header.
 *
 * @param durablePosition the last position that was known to be on disk when this record was written, which lets a
 *     reader tell damage from a tail that was never synced
 */
record RecordHeader(int length, long position, long term, long durablePosition, int payloadChecksum) {
    static final int BYTES = 36;

    static int checksum(byte[] payload) {
        CRC32C checksum = new CRC32C();
        checksum.update(payload);
        return (int) checksum.getValue();
    }

    void writeTo(ByteBuffer buffer, int salt) {
        int start = buffer.position();
        buffer.putInt(length).putLong(position).putLong(term);
        buffer.putLong(durablePosition).putInt(payloadChecksum);
        buffer.putInt(headerChecksum(buffer.array(), start, salt));
    }

    /** Returns null if the bytes at the offset are not a header. */
    static @Nullable RecordHeader read(byte[] bytes, int offset, int salt) {
        ByteBuffer buffer = ByteBuffer.wrap(bytes, offset, BYTES);
        RecordHeader header = new RecordHeader(
                buffer.getInt(), buffer.getLong(), buffer.getLong(), buffer.getLong(), buffer.getInt());
        boolean plausible = header.length >= 0 && header.position > 0 && header.durablePosition < header.position;
        return plausible && buffer.getInt() == headerChecksum(bytes, offset, salt) ? header : null;
    }

    private static int headerChecksum(byte[] bytes, int offset, int salt) {
        CRC32C checksum = new CRC32C();
        checksum.update(bytes, offset, BYTES - Integer.BYTES);
        return (int) checksum.getValue() ^ salt;
    }
}
