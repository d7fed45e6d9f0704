package dev.larch.cluster.log;

import dev.larch.common.concurrent.Futures;
import java.util.concurrent.CompletableFuture;

/**
 * The durable, ordered list of changes that drives a {@link StateMachine}. Any thread may use it.
 *
 * @param <E> an entry
 * @param <R> what applying an entry returns
 */
public interface EntryLog<E, R> extends AutoCloseable {
    /**
     * Appends an entry. The result arrives once the entry is both durable and applied. The calling thread may be used
     * to apply the entry, but never waits for a disk or a peer to confirm it. After a failure the entry may or may not
     * take effect.
     */
    CompletableFuture<R> appendAsync(E entry);

    /** Appends an entry, and returns when it is durable and applied. */
    default R append(E entry) {
        return Futures.await(appendAsync(entry));
    }

    /** Returns once this copy has applied every entry that was acknowledged before the call, on whichever copy. */
    void awaitCurrent();

    /** Returns once every entry that this copy has begun to apply is durable. Most logs apply no other. */
    default void awaitDurable() {}

    /** Checkpoints the state machine, and drops the entries that are no longer needed. */
    void checkpoint();

    /** The term that new entries get. It never falls. */
    long term();

    /** The bytes that the entries take on disk. */
    long sizeInBytes();

    /** Stops taking entries and releases the files. It neither checkpoints nor closes the state machine. */
    @Override
    void close();
}
