package dev.larch.cluster.log;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** Reads the records of one log file in order, up to the first that is not whole. */
final class LogFileReader implements Closeable {
    private final Path path;
    private final FileChannel channel;
    private final long size;
    private final int salt;
    private long offset;
    private long nextPosition;

    /** An entry as it was logged. */
    record LoggedEntry(long position, long term, byte[] payload) {}

    LogFileReader(Path path) throws IOException {
        this.path = path;
        this.size = Files.size(path);
        this.nextPosition = LogFile.firstPosition(path);
        this.salt = LogFile.salt(path);
        this.channel = FileChannel.open(path, StandardOpenOption.READ);
    }

    /** Returns null at the end of the file, and at a record that is torn or damaged. */
    @Nullable
    LoggedEntry next() throws IOException {
        if ((offset == 0 && !readFileHeader()) || size - offset < RecordHeader.BYTES) {
            return null;
        }
        RecordHeader header = RecordHeader.read(read(offset, RecordHeader.BYTES), 0, salt);
        long start = offset + RecordHeader.BYTES;
        if (header == null || header.position() != nextPosition || header.length() > size - start) {
            return null;
        }
        byte[] payload = read(start, header.length());
        if (RecordHeader.checksum(payload) != header.payloadChecksum()) {
            return null;
        }
        offset = start + header.length();
        return new LoggedEntry(nextPosition++, header.term(), payload);
    }

    /** Returns false if the header was not written whole. */
    private boolean readFileHeader() throws IOException {
        if (size < LogFile.HEADER_BYTES) {
            return false;
        }
        byte[] bytes = read(0, LogFile.HEADER_BYTES);
        if (LogFile.isTornHeader(bytes)) {

            return false;
        }
        ByteBuffer header = ByteBuffer.wrap(bytes);
        int magic = header.getInt();
        int format = header.getInt();

        if (magic != LogFile.MAGIC || header.getInt() != LogFile.headerChecksum(bytes)) {
            throw damaged("its header is not that of a log file");
        }
        if (format != LogFile.FORMAT) {
            throw ErrorCode.RECOVERY_FAILED.error("the log file [" + path + "] has format [" + format
                    + "], but this version of Larch reads format [" + LogFile.FORMAT + "]");
        }
        offset = LogFile.HEADER_BYTES;
        return true;
    }

    /**
     * Refuses what {@link #next} could not read if a later record proves that it had reached the disk, since it may
     * have been acknowledged.
     */
    void requireRestIsTorn() throws IOException {
        for (long start = offset; size - start >= RecordHeader.BYTES; start += LogFile.MAX_TRANSFER) {
            byte[] window = read(start, (int) Math.min(size - start, LogFile.MAX_TRANSFER + RecordHeader.BYTES));
            for (int index = 0; index + RecordHeader.BYTES <= window.length; index++) {
                RecordHeader later = RecordHeader.read(window, index, salt);
                if (later != null && later.durablePosition() >= nextPosition) {
                    throw damaged("entry " + nextPosition + " at byte " + offset + " fails its checksum");
                }
            }
        }
    }

    /** The end of the last record that was read. */
    long offset() {
        return offset;
    }

    private LarchException damaged(String how) {
        return ErrorCode.TRANSLOG_CORRUPTED.error("the log file [" + path + "] is damaged: " + how);
    }

    private byte[] read(long start, int length) throws IOException {
        byte[] bytes = new byte[length];
        int done = 0;
        while (done < length) {
            ByteBuffer part = ByteBuffer.wrap(bytes, done, Math.min(LogFile.MAX_TRANSFER, length - done));
            int count = channel.read(part, start + done);
            if (count < 0) {
                throw damaged("it shrank while it was read");
            }
            done += count;
        }
        return bytes;
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
