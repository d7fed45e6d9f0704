package dev.larch.cluster.group;

import dev.larch.cluster.consensus.LogReader;
import dev.larch.cluster.consensus.Logged;
import dev.larch.cluster.log.SharedLog;
import dev.larch.cluster.log.StateMachine;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.error.WriteFailure;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Applies a member's committed entries to a state machine, and answers those on this node who appended them. */
final class LogApplier<E, R> implements LogReader {
    private final GroupIdentity identity;
    private final StateMachine<E, R> machine;
    private final StepRunner steps;
    private final LogListener listener;
    private final Scheduler scheduler;
    private final long checkpointPosition;
    private final EntryFrames frames = new EntryFrames();
    private final Map<Long, Appended<E, R>> appended = new ConcurrentHashMap<>();

    /** By the index that they wait for. */
    private final NavigableMap<Long, CompletableFuture<Boolean>> waitingReads = new ConcurrentSkipListMap<>();

    private volatile CompletableFuture<?> allSteps = CompletableFuture.completedFuture(true);
    private volatile @Nullable LarchException stopped;
    private volatile long readIndex;
    private volatile long wholeIndex;
    private long readTerm;

    /** An entry on its way through the log, kept so that this node need not decode it. */
    record Appended<E, R>(E entry, long raftTerm, CompletableFuture<R> result) {}

    LogApplier(
            GroupFile file, StateMachine<E, R> machine, StepRunner steps, LogListener listener, Scheduler scheduler) {
        this.identity = file.identity();
        this.machine = machine;
        this.steps = steps;
        this.listener = listener;
        this.scheduler = scheduler;
        this.checkpointPosition = machine.checkpointPosition();
        this.readIndex = file.covered();
        this.wholeIndex = file.covered();
    }

    /** Waits for the frame with the serial, which must be the entry's last. */
    void expect(long serial, Appended<E, R> entry) {
        appended.put(serial, entry);
        entry.result().whenComplete((_, _) -> appended.remove(serial));
        if (stopped != null) {
            entry.result().completeExceptionally(outcomeUnknown());
        }
    }

    @Override
    public void read(Logged entry) {
        long term = entry.term();
        long index = entry.index();
        if (index <= readIndex || stopped != null) {
            return;
        }
        assert index == readIndex + 1 : "entry " + index + " follows entry " + readIndex;
        assert term >= readTerm : "term " + term + " follows term " + readTerm;
        try {
            if (term > readTerm) {
                beginTerm(term);
            }
            ByteBuffer frame = entry.frame();
            if (frame != null) {
                readFrame(term, index, frame, entry.serial());
            }
        } catch (RuntimeException | Error failure) {
            fail(failure);
            return;
        }
        if (frames.isBetweenEntries()) {
            wholeIndex = index;
        }
        readIndex = index;
        wakeReadsUpTo(index);
    }

    /** Whatever an earlier term has not committed by now is gone for good. */
    private void beginTerm(long term) {
        readTerm = term;
        frames.abandon();
        for (Map.Entry<Long, Appended<E, R>> waiting : appended.entrySet()) {
            if (waiting.getValue().raftTerm() < term && appended.remove(waiting.getKey()) != null) {
                waiting.getValue().result().completeExceptionally(notLeader());
            }
        }
    }

    private void readFrame(long term, long index, ByteBuffer frame, long serial) {
        EntryFrames.Whole whole = frames.add(term, frame);
        Appended<E, R> own = appended.remove(serial);
        if (whole == null) {
            if (own != null) {
                own.result().completeExceptionally(notLeader());
            }
            return;
        }
        if (whole.tag() != SharedLog.NO_TAG) {
            listener.tagLogged(whole.tag());
        }
        if (identity.position(index) > checkpointPosition) {
            CompletableFuture<R> result = own == null ? new CompletableFuture<>() : own.result();
            try {
                apply(term, index, own == null ? machine.decode(whole.payload()) : own.entry(), result);
            } catch (RuntimeException | Error failure) {
                result.completeExceptionally(outcomeUnknown());
                throw failure;
            }
        }
    }

    private void apply(long term, long index, E entry, CompletableFuture<R> result) {
        Supplier<R> step = machine.sequence(identity.position(index), identity.term(term), entry);
        CompletableFuture<Boolean> done = steps.run(step).handle((value, failure) -> {
            if (failure == null) {
                return result.complete(value);
            }
            fail(failure);
            return result.completeExceptionally(outcomeUnknown());
        });
        allSteps = allSteps.isDone() ? done : CompletableFuture.allOf(allSteps, done);
    }

    /** The last index that ends an entry and has been sequenced. A checkpoint begun now covers it. */
    long wholeIndex() {
        requireRunning();
        return wholeIndex;
    }

    /** Returns whether every entry up to the index has been applied in time. */
    boolean awaitApplied(long index, Duration timeout) {
        if (readIndex < index) {
            CompletableFuture<Boolean> reached = waitingReads.computeIfAbsent(index, _ -> new CompletableFuture<>());
            wakeReadsUpTo(stopped == null ? readIndex : Long.MAX_VALUE);
            if (!Futures.await(scheduler.completeOnTimeout(reached.copy(), false, timeout))) {
                return false;
            }
        }
        awaitSteps();
        requireRunning();
        return true;
    }

    void awaitSteps() {
        allSteps.join();
    }

    /** Waits for the entries that this node has appended so far. */
    void awaitAppended(Duration timeout) {
        CompletableFuture<?>[] results =
                appended.values().stream().map(Appended::result).toArray(CompletableFuture<?>[]::new);
        scheduler.await(CompletableFuture.allOf(results).handle((_, _) -> true), timeout, LogApplier::outcomeUnknown);
        awaitSteps();
    }

    boolean isStopped() {
        return stopped != null;
    }

    void requireRunning() {
        LarchException reason = stopped;
        if (reason != null) {
            throw ErrorCode.ILLEGAL_INDEX_SHARD_STATE.error(reason.reason(), reason);
        }
    }

    @Override
    public void leftBehind() {
        LarchException reason = ErrorCode.RECOVERY_FAILED.error("the copy fell behind what the leader's log still has");
        if (stop(reason)) {
            listener.failed(reason);
        }
    }

    private void fail(Throwable cause) {
        LarchException inner = LarchException.from(cause);
        LarchException reason = ErrorCode.ENGINE.error("cannot apply the replicated log: " + inner.reason(), inner);
        if (stop(reason)) {
            listener.failed(reason);
        }
    }

    /** Returns whether this is what stopped it. */
    boolean stop(LarchException reason) {
        boolean first;
        synchronized (this) {
            first = stopped == null;
            stopped = first ? reason : stopped;
        }
        appended.values().forEach(waiting -> waiting.result().completeExceptionally(outcomeUnknown()));
        wakeReadsUpTo(Long.MAX_VALUE);
        return first;
    }

    private void wakeReadsUpTo(long index) {
        Map.Entry<Long, CompletableFuture<Boolean>> first;
        while ((first = waitingReads.firstEntry()) != null && first.getKey() <= index) {
            waitingReads.remove(first.getKey(), first.getValue());
            first.getValue().complete(true);
        }
    }

    static LarchException notLeader() {
        return ErrorCode.UNAVAILABLE_SHARDS
                .error("this copy no longer leads; nothing was written")
                .withWriteFailure(new WriteFailure.NotLogged());
    }

    static LarchException outcomeUnknown() {
        return ErrorCode.UNAVAILABLE_SHARDS
                .error("a majority of the copies did not confirm the write; it may or may not take effect")
                .withWriteFailure(new WriteFailure.OutcomeUnknown());
    }
}
