package dev.larch.cluster.group;

import dev.larch.common.error.LarchException;

/** Hears from a replicated log, on any thread. It must not block. */
public interface LogListener {
    /** The log has stopped applying entries to this copy. */
    void failed(LarchException reason);

    /** An entry that was appended with this tag is committed. */
    default void tagLogged(long tag) {}
}
