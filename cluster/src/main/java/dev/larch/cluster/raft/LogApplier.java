package dev.larch.cluster.raft;

import dev.larch.cluster.log.SharedLog;
import dev.larch.cluster.log.StateMachine;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.apache.ratis.proto.RaftProtos.StateMachineLogEntryProto;
import org.apache.ratis.protocol.ClientId;
import org.apache.ratis.thirdparty.com.google.protobuf.ByteString;
import org.jspecify.annotations.Nullable;

/** Applies a member's committed entries to a state machine, and answers those on this node who appended them. */
final class LogApplier<E, R> implements MemberMachine.Reader {
    private final GroupIdentity identity;
    private final StateMachine<E, R> machine;
    private final StepRunner steps;
    private final LogListener listener;
    private final ByteString clientId;
    private final long checkpointPosition;
    private final EntryFrames frames = new EntryFrames();
    private final Map<Long, Appended<E, R>> appended = new ConcurrentHashMap<>();
    private final ReentrantLock progress = new ReentrantLock();
    private final Condition advanced = progress.newCondition();
    private volatile CompletableFuture<?> allSteps = CompletableFuture.completedFuture(true);
    private volatile @Nullable LarchException stopped;
    private volatile long readIndex;
    private volatile long wholeIndex;
    private long readTerm;

    /** An entry on its way through the log, kept so that this node need not decode it. */
    record Appended<E, R>(E entry, long raftTerm, CompletableFuture<R> result) {}

    LogApplier(GroupFile file, StateMachine<E, R> machine, StepRunner steps, LogListener listener, ClientId client) {
        this.identity = file.identity();
        this.machine = machine;
        this.steps = steps;
        this.listener = listener;
        this.clientId = client.toByteString();
        this.checkpointPosition = machine.checkpointPosition();
        this.readIndex = file.covered();
        this.wholeIndex = file.covered();
    }

    /** Waits for the frame with the call id, which must be the entry's last. */
    void expect(long callId, Appended<E, R> entry) {
        appended.put(callId, entry);
        entry.result().whenComplete((_, _) -> appended.remove(callId));
        if (stopped != null) {
            entry.result().completeExceptionally(outcomeUnknown());
        }
    }

    @Override
    public void read(long term, long index, @Nullable StateMachineLogEntryProto entry) {
        if (index <= readIndex || stopped != null) {
            return;
        }
        try {
            if (term > readTerm) {
                beginTerm(term);
            }
            if (entry != null) {
                readFrame(term, index, entry);
            }
        } catch (RuntimeException | Error failure) {
            fail(failure);
            return;
        }
        if (frames.isBetweenEntries()) {
            wholeIndex = index;
        }
        readIndex = index;
        signal();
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

    private void readFrame(long term, long index, StateMachineLogEntryProto frame) {
        EntryFrames.Whole whole = frames.add(term, frame.getLogData());
        Appended<E, R> own = clientId.equals(frame.getClientId()) ? appended.remove(frame.getCallId()) : null;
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
    boolean awaitApplied(long index, Deadline deadline) {
        progress.lock();
        try {
            while (readIndex < index && stopped == null) {
                if (!advanced.await(deadline.remaining().toNanos(), TimeUnit.NANOSECONDS)) {
                    return false;
                }
            }
        } catch (InterruptedException _) {
            throw Futures.interrupted();
        } finally {
            progress.unlock();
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
        Futures.await(CompletableFuture.allOf(results).handle((_, _) -> true), timeout, LogApplier::outcomeUnknown);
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
        signal();
        return first;
    }

    private void signal() {
        progress.lock();
        try {
            advanced.signalAll();
        } finally {
            progress.unlock();
        }
    }

    static LarchException notLeader() {
        return SharedLog.refused(ErrorCode.UNAVAILABLE_SHARDS.error("this copy no longer leads; nothing was written"));
    }

    static LarchException outcomeUnknown() {
        return SharedLog.uncertain("a majority of the copies did not confirm the write; it may or may not take effect");
    }
}
