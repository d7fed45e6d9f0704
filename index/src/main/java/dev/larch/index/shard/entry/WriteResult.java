package dev.larch.index.shard.entry;

import dev.larch.common.error.LarchException;
import org.jspecify.annotations.Nullable;

/** How a write ended. The numbers mean nothing if there is a failure. */
public record WriteResult(
        WriteOutcome outcome,
        long version,
        long seqNo,
        long primaryTerm,
        @Nullable LarchException failure) {
    public static WriteResult failed(LarchException failure) {
        return new WriteResult(WriteOutcome.FAILED, -1, -1, 0, failure);
    }

    public static WriteResult of(WriteOutcome outcome, DocumentVersion numbers) {
        return new WriteResult(outcome, numbers.version(), numbers.seqNo(), numbers.primaryTerm(), null);
    }
}
