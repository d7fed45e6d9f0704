package dev.larch.cluster.raft;

import dev.larch.cluster.log.SharedLog;
import dev.larch.cluster.log.StateMachine;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.ratis.protocol.ClientId;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftClientAsynchronousProtocol;
import org.apache.ratis.protocol.RaftClientReply;
import org.apache.ratis.protocol.RaftClientRequest;
import org.apache.ratis.server.raftlog.RaftLog;
import org.apache.ratis.thirdparty.com.google.protobuf.ByteString;

/** A log that a Ratis group keeps. An entry is acknowledged once a majority has synced it and this copy has applied it. */
public final class ReplicatedLog<E, R> implements SharedLog<E, R> {
    /** How long a read waits for a leader, and a deposed leader to hear what became of its last entries. */
    private static final Duration ELECTION_WAIT = Duration.ofSeconds(5);

    private static final Duration RETRY_PAUSE = Duration.ofMillis(25);

    private final GroupMember member;
    private final StateMachine<E, R> machine;
    private final ClientId client = ClientId.randomId();
    private final LogApplier<E, R> applier;

    /** Keeps the frames of one entry together. */
    private final ReentrantLock appending = new ReentrantLock();

    private final ReentrantLock checkpointing = new ReentrantLock();
    private volatile boolean leaderless;
    private long callId;

    ReplicatedLog(GroupMember member, StateMachine<E, R> machine, StepRunner steps, LogListener listener) {
        this.member = member;
        this.machine = machine;
        this.applier = new LogApplier<>(member.file(), machine, steps, listener, client);
    }

    LogApplier<E, R> applier() {
        return applier;
    }

    @Override
    public long leadingTerm() {
        long raftTerm = member.leadership().readyTerm();
        return raftTerm == 0 || applier.isStopped() ? 0 : member.identity().term(raftTerm);
    }

    @Override
    public CompletableFuture<R> appendAsync(E entry) {
        return appendAsync(entry, leadingTerm(), NO_TAG);
    }

    @Override
    public CompletableFuture<R> appendAsync(E entry, long term, long tag) {
        if (term == 0 || term != leadingTerm()) {
            return CompletableFuture.failedFuture(LogApplier.notLeader());
        }
        long raftTerm = term - member.identity().termBase();
        List<ByteString> frames = EntryFrames.split(machine.encode(entry), raftTerm, tag);
        CompletableFuture<R> result = new CompletableFuture<>();
        appending.lock();
        try {
            applier.expect(callId + frames.size(), new LogApplier.Appended<>(entry, raftTerm, result));
            long lastCallId = callId + frames.size();
            for (ByteString frame : frames) {
                if (!submit(frame, ++callId, result)) {
                    callId = lastCallId;
                    break;
                }
            }
        } finally {
            appending.unlock();
        }
        return result;
    }

    /** Returns whether Ratis took the frame. If it did not, the entry can never be whole. */
    private boolean submit(ByteString frame, long id, CompletableFuture<R> result) {
        RaftClientRequest request = RaftClientRequest.newBuilder()
                .setClientId(client)
                .setServerId(member.division().getId())
                .setGroupId(member.division().getMemberId().getGroupId())
                .setCallId(id)
                .setType(RaftClientRequest.writeRequestType())
                .setMessage(Message.valueOf(frame))
                .build();
        RaftLog log = member.division().getRaftLog();
        long nextIndex = log.getNextIndex();
        CompletableFuture<RaftClientReply> reply;
        try {
            // Unlike the server's, the division's method appends on this thread, which keeps frames in order.
            reply = ((RaftClientAsynchronousProtocol) member.division()).submitClientRequestAsync(request);
        } catch (IOException | RuntimeException failure) {
            reply = CompletableFuture.failedFuture(failure);
        }
        if (reply.isDone() && log.getNextIndex() == nextIndex && !isSuccess(reply)) {
            result.completeExceptionally(LogApplier.notLeader());
            return false;
        }
        reply.whenComplete((answer, _) -> {
            if (answer == null || !answer.isSuccess()) {
                // The next leader may yet commit the entry or replace it, and then the applier knows which.
                CompletableFuture.delayedExecutor(ELECTION_WAIT.toMillis(), TimeUnit.MILLISECONDS)
                        .execute(() -> result.completeExceptionally(LogApplier.outcomeUnknown()));
            }
        });
        return true;
    }

    private static boolean isSuccess(CompletableFuture<RaftClientReply> reply) {
        return !reply.isCompletedExceptionally() && reply.join().isSuccess();
    }

    @Override
    public void awaitCurrent() {
        // Once an election has been waited for in vain, each later call asks only once.
        Deadline deadline = Deadline.after(leaderless ? Duration.ZERO : ELECTION_WAIT);
        do {
            applier.requireRunning();
            RequestScope.current().cancellation().throwIfCancelled();
            OptionalLong index = member.leadership().findReadIndex();
            if (index.isEmpty()) {
                Futures.sleep(RETRY_PAUSE);
            } else if (awaitApplied(index.getAsLong())) {
                leaderless = false;
                return;
            }
        } while (!deadline.hasPassed());
        leaderless = true;
        throw ErrorCode.UNAVAILABLE_SHARDS.error(
                "this copy cannot tell whether it is up to date: it reaches no leader with a majority of the copies");
    }

    /** A copy that is behind is given time for as long as it makes progress. */
    private boolean awaitApplied(long index) {
        long before = Long.MIN_VALUE;
        while (applier.wholeIndex() > before) {
            before = applier.wholeIndex();
            if (applier.awaitApplied(index, Deadline.after(ELECTION_WAIT))) {
                return true;
            }
            RequestScope.current().cancellation().throwIfCancelled();
        }
        return false;
    }

    @Override
    public long commitMark() {
        return member.division().getRaftLog().getLastCommittedIndex();
    }

    @Override
    public int confirmations(Collection<String> nodeIds, long earlierMark) {
        return Confirmations.count(member.leadership()::syncedIndexOf, nodeIds, earlierMark, commitMark());
    }

    /** Waits until the entries that this copy has appended are applied. */
    public void drain() {
        applier.awaitAppended(ELECTION_WAIT);
    }

    @Override
    public void checkpoint() {
        checkpointing.lock();
        try {
            long index = applier.wholeIndex();
            applier.awaitSteps();
            applier.requireRunning();
            member.recordData(index, machine.checkpoint());
            member.trim();
        } finally {
            checkpointing.unlock();
        }
    }

    @Override
    public long term() {
        return member.identity().term(member.division().getInfo().getCurrentTerm());
    }

    @Override
    public long sizeInBytes() {
        return member.logBytes();
    }

    /** The member goes on keeping the log and voting. */
    @Override
    public void close() {
        applier.stop(ErrorCode.ILLEGAL_INDEX_SHARD_STATE.error("the replicated log is closed"));
        member.detach(applier);
        applier.awaitSteps();
        // A checkpoint that is still running must not record its data after the files have been given up.
        checkpointing.lock();
        checkpointing.unlock();
    }
}
