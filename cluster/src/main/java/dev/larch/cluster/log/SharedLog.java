package dev.larch.cluster.log;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.util.Collection;
import java.util.concurrent.CompletableFuture;

/** A log that several nodes keep, and that only its leader appends to. */
public interface SharedLog<E, R> extends EntryLog<E, R> {
    long NO_TAG = 0;

    /** The term in which this copy leads with every earlier entry in place, or 0 if it does not. */
    long leadingTerm();

    /**
     * Appends an entry that takes effect only if this copy still leads in the given term. Every copy reports the tag
     * when it comes to the entry.
     */
    CompletableFuture<R> appendAsync(E entry, long term, long tag);

    /** A mark of how far the log is committed now, for {@link #confirmations}. */
    long commitMark();

    /**
     * On the leader, how many of these other nodes have confirmed all that is committed now. It waits a moment for
     * those that have got as far as the earlier mark.
     */
    int confirmations(Collection<String> nodeIds, long earlierMark);

    /** Marks the failure of an append whose entry is certain never to take effect. */
    static LarchException refused(LarchException failure) {
        return failure.with("logged", false);
    }

    /** The failure of a write that may or may not take effect. */
    static LarchException uncertain(String reason) {
        return ErrorCode.UNAVAILABLE_SHARDS.error(reason).with("outcome", "unknown");
    }

    static boolean isUncertain(LarchException failure) {
        return failure.details().containsKey("outcome");
    }

    static boolean wasRefused(Throwable failure) {
        return LarchException.from(failure).details().containsKey("logged");
    }
}
