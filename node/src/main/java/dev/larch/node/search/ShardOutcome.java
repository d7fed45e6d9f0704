package dev.larch.node.search;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.shards.CopyAttempts;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.index.shard.definition.ShardId;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** What a shard answered, or why it did not. */
record ShardOutcome<R>(@Nullable R value, @Nullable ShardFailure failure) {
    ShardOutcome {
        assert (value == null) != (failure == null) : "a shard answers or fails";
    }

    static <R> ShardOutcome<R> of(@Nullable ShardId shard, @Nullable String nodeId, Supplier<R> call) {
        try {
            return new ShardOutcome<>(call.get(), null);
        } catch (RuntimeException failure) {
            LarchException reason = LarchException.from(failure);
            if (reason.status() == 500 && !(failure instanceof LarchException)) {
                LoggerFactory.getLogger(ShardOutcome.class).warn("Searching {} failed", shard, failure);
            }
            return new ShardOutcome<>(null, new ShardFailure(shard, nodeId, reason));
        }
    }

    /**
     * Asks one copy after another, until one answers or the fault is plainly the request's.
     *
     * @param unused gets the answer of a copy that was passed over and answers after all
     */
    static <R> ShardOutcome<R> onBestCopy(
            ShardCalls calls, ShardId shard, @Nullable String preference, Call<R> call, Consumer<R> unused) {
        ShardOutcome<R> outcome = null;
        CopyAttempts<R> attempts = calls.attempts(calls.nodesFor(shard, preference), shard, call, unused);
        while (attempts.hasNext()) {
            outcome = of(shard, attempts.nextNode(), attempts::askNext);
            if (outcome.failure == null || !worthAnotherCopy(outcome.failure.reason())) {
                break;
            }
        }
        return outcome == null ? new ShardOutcome<>(null, new ShardFailure(shard, null, calls.noCopy(shard))) : outcome;
    }

    private static boolean worthAnotherCopy(LarchException failure) {
        return ShardCalls.isCopyUnavailable(failure)
                || failure.status() == 429
                || failure.is(ErrorCode.IO)
                || failure.is(ErrorCode.CORRUPT_INDEX);
    }
}
