package dev.larch.cluster.group;

import dev.larch.cluster.consensus.ConsensusGroup;
import dev.larch.common.error.ErrorCode;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of an entry in a replicated log. A group limits the size of its entries, so ours are cut into frames
 * that follow one another. Each frame has a format byte, the term that admitted the entry, its tag, its whole length
 * and the frame's offset in it. An instance puts frames together again.
 */
final class EntryFrames {
    private static final byte FORMAT = 1;
    private static final int HEADER_BYTES = 1 + 2 * Long.BYTES + 2 * Integer.BYTES;

    static final int LARGEST_PART = ConsensusGroup.LARGEST_FRAME_BYTES - HEADER_BYTES;

    private byte @Nullable [] partial;
    private int filled;

    record Whole(long tag, byte[] payload) {}

    static List<byte[]> split(byte[] payload, long raftTerm, long tag) {
        List<byte[]> frames = new ArrayList<>();
        int offset = 0;
        do {
            int length = Math.min(LARGEST_PART, payload.length - offset);
            ByteBuffer frame = ByteBuffer.allocate(HEADER_BYTES + length)
                    .put(FORMAT)
                    .putLong(raftTerm)
                    .putLong(tag)
                    .putInt(payload.length)
                    .putInt(offset)
                    .put(payload, offset, length);
            frames.add(frame.array());
            offset += length;
        } while (offset < payload.length);
        return frames;
    }

    /** A frame that no term has admitted, so that every member drops it. */
    static byte[] blank() {
        return split(new byte[0], 0, 0).getFirst();
    }

    /**
     * Takes the next frame of the log, and returns the entry that it completes, if any. An entry that lacks a frame, or
     * that was logged in another term than the one that admitted it, is dropped; every member decides the same.
     */
    @Nullable
    Whole add(long raftTerm, ByteBuffer bytes) {
        if (bytes.get() != FORMAT) {
            throw ErrorCode.TRANSLOG_CORRUPTED.error("an entry of a replicated log has an unknown format");
        }
        long admittedIn = bytes.getLong();
        long tag = bytes.getLong();
        int length = bytes.getInt();
        int offset = bytes.getInt();
        if (offset == 0) {
            partial = new byte[length];
            filled = 0;
        }
        byte[] payload = partial;
        if (payload == null || admittedIn != raftTerm || offset != filled || length != payload.length) {
            partial = null;
            return null;
        }
        filled += bytes.remaining();
        assert filled <= length : "the frames are longer than their entry";
        bytes.get(payload, offset, bytes.remaining());
        partial = filled < length ? payload : null;
        return filled < length ? null : new Whole(tag, payload);
    }

    /** A new leader has taken over, so the rest of a begun entry will never come. */
    void abandon() {
        partial = null;
    }

    boolean isBetweenEntries() {
        return partial == null;
    }
}
