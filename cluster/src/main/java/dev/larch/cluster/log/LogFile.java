package dev.larch.cluster.log;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HexFormat;

/** One file of a local log, open for appending. One thread writes at a time; another may sync meanwhile. */
final class LogFile implements Closeable {
    static final int MAGIC = 0x4C4C4F47;
    static final int FORMAT = 1;
    static final int HEADER_BYTES = 12;
    static final String SUFFIX = ".log";

    /** The JDK keeps, for each thread, a native buffer as large as its largest read or write. */
    static final int MAX_TRANSFER = 256 * 1024;

    private static final int POSITION_DIGITS = 19;
    private static final int SMALL_RECORD = 8 * 1024;
    private static final int ZEROED_AHEAD = 128 * 1024;

    private final Path path;
    private final FileChannel channel;
    private final int salt;
    private long end;
    private long allocated;

    /** Creates the file for the entries from a position on. Nothing is durable before {@link #sync}. */
    LogFile(Path path) throws IOException {
        this.path = path;
        salt = salt(path);
        channel = FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    }

    /** The name holds the first position and the salt, so that records can be told apart even if the header is lost. */
    static Path newPath(Path folder, long firstPosition, int salt) {
        String digits = Long.toString(firstPosition);
        String saltDigits = HexFormat.of().toHexDigits(salt);
        return folder.resolve("0".repeat(POSITION_DIGITS - digits.length()) + digits + "-" + saltDigits + SUFFIX);
    }

    static long firstPosition(Path file) {
        return Long.parseLong(file.getFileName().toString(), 0, POSITION_DIGITS, 10);
    }

    static int salt(Path file) {
        return HexFormat.fromHexDigits(file.getFileName().toString(), POSITION_DIGITS + 1, POSITION_DIGITS + 9);
    }

    static boolean isLogFile(Path file) {
        return file.getFileName().toString().matches("0\\d{18}-[0-9a-f]{8}\\.log");
    }

    private static byte[] header() {
        ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES).putInt(MAGIC).putInt(FORMAT);
        return header.putInt(headerChecksum(header.array())).array();
    }

    /** Whether the bytes are the start of a header, or none of it, and then the zeros of a file that grew without them. */
    static boolean isTornHeader(byte[] bytes) {
        int written = Arrays.mismatch(bytes, header());
        return written >= 0
                && Arrays.equals(bytes, written, HEADER_BYTES, new byte[HEADER_BYTES], written, HEADER_BYTES);
    }

    static int headerChecksum(byte[] header) {
        return RecordHeader.checksum(Arrays.copyOf(header, HEADER_BYTES - Integer.BYTES));
    }

    /** Writes a record. After a failure, {@link #discardPartialRecord} makes the file whole again. */
    void append(RecordHeader header, byte[] payload) throws IOException {
        boolean small = payload.length <= SMALL_RECORD;
        ByteBuffer front = ByteBuffer.allocate(HEADER_BYTES + RecordHeader.BYTES + (small ? payload.length : 0));
        if (end == 0) {
            front.put(header());
        }
        header.writeTo(front, salt);
        if (small) {
            front.put(payload);
            zeroAhead(front.position());
        }
        long next = write(front.array(), front.position(), end);
        end = small ? next : write(payload, payload.length, next);
        allocated = Math.max(allocated, end);
    }

    /** A sync is much cheaper when the file's size and blocks do not change, which matters for small entries. */
    private void zeroAhead(int needed) throws IOException {
        if (end > SMALL_RECORD && end + needed > allocated) {
            allocated = write(new byte[ZEROED_AHEAD], ZEROED_AHEAD, allocated);
        }
    }

    private long write(byte[] bytes, int length, long start) throws IOException {
        int written = 0;
        while (written < length) {
            ByteBuffer part = ByteBuffer.wrap(bytes, written, Math.min(MAX_TRANSFER, length - written));
            written += channel.write(part, start + written);
        }
        return start + length;
    }

    void discardPartialRecord() throws IOException {
        channel.truncate(end);
        allocated = end;
    }

    void sync() throws IOException {
        channel.force(false);
    }

    Path path() {
        return path;
    }

    long length() {
        return end;
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
