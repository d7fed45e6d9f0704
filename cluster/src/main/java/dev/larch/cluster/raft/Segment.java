package dev.larch.cluster.raft;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;
import org.apache.ratis.proto.RaftProtos.LogEntryProto;
import org.apache.ratis.server.raftlog.segmented.SegmentedRaftLogFormat;
import org.apache.ratis.thirdparty.com.google.protobuf.CodedInputStream;
import org.apache.ratis.thirdparty.com.google.protobuf.InvalidProtocolBufferException;
import org.jspecify.annotations.Nullable;

/**
 * One file of a Ratis log: a header, then each entry as its length, its bytes and a checksum of both, then zeros. It is
 * read here because Ratis's reader does not say where a file stops making sense, or what follows.
 *
 * @param lastIndex as the name of the file states it, or {@link #OPEN}
 */
record Segment(Path file, long firstIndex, long lastIndex) {
    static final long OPEN = Long.MAX_VALUE;

    private static final Pattern NAME = Pattern.compile("log_(?:inprogress_(\\d{1,18})|(\\d{1,18})-(\\d{1,18}))");

    /** What follows the whole entries of a file. */
    enum Rest {
        NOTHING,
        /** One bad entry and nothing more, as an interrupted write leaves it. */
        TORN_ENTRY,
        GARBAGE
    }

    /**
     * @param lastIndex of the whole entries
     * @param bytes where they end
     */
    record Content(long lastIndex, int bytes, Rest rest) {}

    static @Nullable Segment named(Path file) {
        Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
        if (!name.matches()) {
            return null;
        }
        return name.group(1) == null
                ? new Segment(file, Long.parseLong(name.group(2)), Long.parseLong(name.group(3)))
                : new Segment(file, Long.parseLong(name.group(1)), OPEN);
    }

    boolean isOpen() {
        return lastIndex == OPEN;
    }

    Path closedAt(long index) {
        return file.resolveSibling("log_" + firstIndex + "-" + index);
    }

    /** Passes on the entries up to the first that is not whole. */
    Content read(Consumer<LogEntryProto> reader) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        int position = SegmentedRaftLogFormat.getHeaderLength();
        long last = firstIndex - 1;
        if (bytes.length < position || SegmentedRaftLogFormat.matchHeader(bytes, 0, position) < position) {
            return new Content(last, 0, isZeroFrom(bytes, position) ? Rest.TORN_ENTRY : Rest.GARBAGE);
        }
        while (position < bytes.length && bytes[position] != 0) {
            CodedInputStream in = CodedInputStream.newInstance(bytes, position, bytes.length - position);
            int length = readLength(in);
            int start = position + in.getTotalBytesRead();
            int end = start + length + Integer.BYTES;
            LogEntryProto entry = length == 0 ? null : parse(bytes, position, start, length);
            if (entry == null || entry.getIndex() != last + 1 || last == lastIndex) {
                return new Content(last, position, isZeroFrom(bytes, end) ? Rest.TORN_ENTRY : Rest.GARBAGE);
            }
            reader.accept(entry);
            last++;
            position = end;
        }
        return new Content(last, position, isZeroFrom(bytes, position) ? Rest.NOTHING : Rest.GARBAGE);
    }

    /** Returns 0 unless an entry can have that length. */
    private static int readLength(CodedInputStream in) throws IOException {
        try {
            int length = in.readRawVarint32();
            return length > 0 && length <= RaftTuning.BATCH_BYTES ? length : 0;
        } catch (InvalidProtocolBufferException _) {
            return 0;
        }
    }

    private static @Nullable LogEntryProto parse(byte[] bytes, int position, int start, int length) throws IOException {
        if (start + length + Integer.BYTES > bytes.length) {
            return null;
        }
        CRC32C checksum = new CRC32C();
        checksum.update(bytes, position, start + length - position);
        return (int) checksum.getValue() == ByteBuffer.wrap(bytes).getInt(start + length)
                ? LogEntryProto.parseFrom(CodedInputStream.newInstance(bytes, start, length))
                : null;
    }

    private static boolean isZeroFrom(byte[] bytes, int start) {
        return start >= bytes.length || SegmentedRaftLogFormat.isTerminator(bytes, start, bytes.length - start);
    }

    @Override
    public String toString() {
        return "[" + file.getFileName() + "]";
    }
}
