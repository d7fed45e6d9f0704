package dev.larch.cluster.consensus.model;

import dev.larch.cluster.consensus.Configuration;
import dev.larch.cluster.consensus.ConsensusGroup;
import dev.larch.cluster.consensus.LogPoint;
import dev.larch.cluster.consensus.Logged;
import java.nio.ByteBuffer;

/**
 * An entry of a log, which has either a frame or the voters. All members that have it share the object.
 *
 * @param author the run of the member that appended it
 */
record Entry(LogPoint point, byte[] frame, Configuration voters, Member author, long serial) {
    long index() {
        return point.index();
    }

    long term() {
        return point.term();
    }

    int bytes() {
        return frame == null ? 0 : frame.length;
    }

    Logged readBy(Member reader) {
        return new Logged(
                term(),
                index(),
                frame == null ? null : ByteBuffer.wrap(frame).asReadOnlyBuffer(),
                reader == author ? serial : ConsensusGroup.NO_SERIAL);
    }
}
