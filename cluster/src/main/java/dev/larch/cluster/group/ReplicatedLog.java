package dev.larch.cluster.group;

import dev.larch.cluster.consensus.ConsensusGroup;
import dev.larch.cluster.log.SharedLog;
import dev.larch.cluster.log.StateMachine;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.error.ErrorCode;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.ReentrantLock;

/** A log that a consensus group keeps. An entry is acknowledged once a majority has synced it and this copy has applied it. */
public final class ReplicatedLog<E, R> implements SharedLog<E, R> {
    /** How long a read waits for a leader, and a deposed leader to hear what became of its last entries. */
    private static final Duration ELECTION_WAIT = Duration.ofSeconds(5);

    private static final Duration RETRY_PAUSE = Duration.ofMillis(25);

    private final GroupMember member;
    private final StateMachine<E, R> machine;
    private final ConsensusGroup group;
    private final Scheduler scheduler;
    private final LogApplier<E, R> applier;

    /** Keeps the frames of one entry together. */
    private final ReentrantLock appending = new ReentrantLock();

    private final ReentrantLock checkpointing = new ReentrantLock();
    private volatile boolean leaderless;

    ReplicatedLog(
            GroupMember member,
            StateMachine<E, R> machine,
            StepRunner steps,
            LogListener listener,
            Scheduler scheduler) {
        this.group = member.group();
        this.scheduler = scheduler;
        this.member = member;
        this.machine = machine;
        this.applier = new LogApplier<>(member.file(), machine, steps, listener, scheduler);
    }

    LogApplier<E, R> applier() {
        return applier;
    }

    @Override
    public long leadingTerm() {
        long raftTerm = group.readyTerm();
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
        List<byte[]> frames = EntryFrames.split(machine.encode(entry), raftTerm, tag);
        CompletableFuture<R> result = new CompletableFuture<>();
        // The next leader may yet commit the entry or replace it, and then the applier knows which.
        Runnable onDoubt =
                () -> scheduler.after(ELECTION_WAIT, () -> result.completeExceptionally(LogApplier.outcomeUnknown()));
        appending.lock();
        try {
            long serial = member.reserveSerials(frames.size());
            applier.expect(serial + frames.size() - 1, new LogApplier.Appended<>(entry, raftTerm, result));
            for (byte[] frame : frames) {
                if (!group.append(frame, serial++, onDoubt)) {
                    // Without this frame the entry can never be whole.
                    result.completeExceptionally(LogApplier.notLeader());
                    break;
                }
            }
        } finally {
            appending.unlock();
        }
        return result;
    }

    @Override
    public void awaitCurrent() {
        // Once an election has been waited for in vain, each later call asks only once.
        Deadline deadline = scheduler.deadline(leaderless ? Duration.ZERO : ELECTION_WAIT);
        do {
            applier.requireRunning();
            RequestScope.current().cancellation().throwIfCancelled();
            OptionalLong index = member.leadership().findReadIndex();
            if (index.isEmpty()) {
                scheduler.sleep(RETRY_PAUSE);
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
            if (applier.awaitApplied(index, ELECTION_WAIT)) {
                return true;
            }
            RequestScope.current().cancellation().throwIfCancelled();
        }
        return false;
    }

    @Override
    public long commitMark() {
        return group.committedIndex();
    }

    @Override
    public int confirmations(Collection<String> nodeIds, long earlierMark) {
        return Confirmations.count(scheduler, member.leadership()::syncedIndexOf, nodeIds, earlierMark, commitMark());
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
            long position = machine.checkpoint();
            assert index >= member.covered() && position >= member.file().position() : "a checkpoint goes back";
            member.recordData(index, position);
            member.trim();
        } finally {
            checkpointing.unlock();
        }
    }

    @Override
    public long term() {
        return member.identity().term(group.term());
    }

    @Override
    public long sizeInBytes() {
        return group.sizeInBytes();
    }

    /** The member goes on keeping the log and voting. */
    @Override
    public void close() {
        applier.stop(ErrorCode.ILLEGAL_INDEX_SHARD_STATE.error("the replicated log is closed"));
        group.detach(applier);
        applier.awaitSteps();
        // A checkpoint that is still running must not record its data after the files have been given up.
        checkpointing.lock();
        checkpointing.unlock();
    }
}
