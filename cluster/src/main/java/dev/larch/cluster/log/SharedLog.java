package dev.larch.cluster.log;

import dev.larch.common.error.WriteFailure;
import java.util.Collection;
import java.util.concurrent.CompletableFuture;

/** A log that several nodes keep, and that only its leader appends to. */
public interface SharedLog<E, R> extends EntryLog<E, R> {
    long NO_TAG = 0;

    /** The term in which this copy leads with every earlier entry in place, or 0 if it does not. */
    long leadingTerm();

    /**
     * Appends an entry that takes effect only if this copy still leads in the given term. Every copy reports the tag
     * when it comes to the entry. The {@link WriteFailure} of a failure says whether the entry may yet take effect.
     */
    CompletableFuture<R> appendAsync(E entry, long term, long tag);

    /** A mark of how far the log is committed now, for {@link #confirmations}. */
    long commitMark();

    /**
     * On the leader, how many of these other nodes have confirmed all that is committed now. It waits a moment for
     * those that have got as far as the earlier mark.
     */
    int confirmations(Collection<String> nodeIds, long earlierMark);
}
