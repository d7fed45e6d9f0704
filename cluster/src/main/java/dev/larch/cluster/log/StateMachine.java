package dev.larch.cluster.log;

import java.util.function.Supplier;

/**
 * State that is a pure function of a log. Every copy that is given the same entries in the same order must end in the
 * same state and give the same results, so an entry carries whatever it needs of clocks and randomness.
 *
 * @param <E> an entry
 * @param <R> what applying an entry tells the one who appended it
 */
public interface StateMachine<E, R> {
    /** The entry's form on disk and between nodes. Any thread may call this. */
    byte[] encode(E entry);

    E decode(byte[] bytes);

    /**
     * Gives the entry its place in the state. Calls come one at a time with rising positions, which may have gaps, and
     * must be quick. The log runs the returned step once, on any thread and beside the steps of other entries; the
     * entry is applied when that returns. An entry that is refused says so in its result: an exception from either
     * part means that this copy is broken.
     */
    Supplier<R> sequence(long position, long term, E entry);

    /**
     * Makes the state durable without the log, and returns the position of the last entry that it holds: exactly the
     * entries up to there. It may be called while entries are being sequenced and applied.
     */
    long checkpoint();

    /** The position of the last checkpoint, also one of an earlier run; 0 if there is none. Replay starts after it. */
    long checkpointPosition();
}
