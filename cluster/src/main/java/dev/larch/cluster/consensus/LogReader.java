package dev.larch.cluster.consensus;

/** Takes the committed entries of a log in order, one call at a time. It may block, but must not throw. */
public interface LogReader {
    void read(Logged entry);

    /** The log has skipped ahead, so the reader is detached. */
    void leftBehind();
}
