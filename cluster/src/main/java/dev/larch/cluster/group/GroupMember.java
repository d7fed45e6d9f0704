package dev.larch.cluster.group;

import dev.larch.cluster.consensus.Configuration;
import dev.larch.cluster.consensus.ConsensusGroup;
import dev.larch.cluster.log.StateMachine;
import dev.larch.common.error.ErrorCode;
import java.nio.file.Path;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This node's part in one consensus group. It always keeps the log and votes. It also has the data while a state machine
 * is attached, which needs a checkpoint that reaches at least to where the log begins.
 */
public final class GroupMember {
    private static final Logger LOG = LoggerFactory.getLogger(GroupMember.class);

    /** Logs are trimmed by whole files of about this size. */
    private static final long LEAST_WORTH_TRIMMING = 1024 * 1024;

    private final GroupHost host;
    private final Path home;
    private final ConsensusGroup group;
    private final Leadership leadership;
    private final Voters voters;
    private final Runnable onChange;
    private final long admittedAfter;
    private final ReentrantLock recording = new ReentrantLock();
    private final AtomicLong lastSerial = new AtomicLong(ConsensusGroup.NO_SERIAL);
    private volatile GroupFile file;
    private volatile boolean leaving;
    private volatile boolean overflowing;

    /** @param admittedAfter the index as of which a member that has started over was no voter */
    GroupMember(
            GroupHost host, Path home, GroupFile file, ConsensusGroup group, long admittedAfter, Runnable onChange) {
        this.host = host;
        this.home = home;
        this.file = file;
        this.group = group;
        this.admittedAfter = admittedAfter;
        this.onChange = onChange;
        this.leadership = new Leadership(group, file.identity().id(), host.calls(), host.scheduler());
        this.voters = new Voters(group, host.calls().localNodeId(), leadership, host.scheduler());
    }

    public GroupIdentity identity() {
        return file.identity();
    }

    public Leadership leadership() {
        return leadership;
    }

    public Voters voters() {
        return voters;
    }

    /** The term that entries have while this member leads, whether or not it has the data; otherwise 0. */
    public long leadingTerm() {
        long raftTerm = group.readyTerm();
        return raftTerm == 0 ? 0 : identity().term(raftTerm);
    }

    /** False once the member has stopped, as it does after a failure of the disk or a removal. */
    public boolean isRunning() {
        return group.isRunning();
    }

    /** A member that is leaving is not added to the voters. */
    public void setLeaving(boolean isLeaving) {
        leaving = isLeaving;
    }

    /** Whether the checkpoint on this node, together with the log, gives the whole state. */
    public boolean hasData() {
        return file.covered() >= group.trimmedIndex();
    }

    /** As {@link #hasData}, once a checkpoint that is not the recorded one has been written off. */
    public boolean hasDataIn(StateMachine<?, ?> target) {
        if (target.checkpointPosition() < file.position()) {
            forgetData();
        }
        return hasData();
    }

    /** The log index up to which the checkpoint on this node is complete. */
    public long covered() {
        return file.covered();
    }

    /** Durably notes that the checkpoint on this node is complete up to a log index. */
    public void recordData(long index, long position) {
        record(new GroupFile(identity(), index, position));
    }

    /** To be called before the checkpoint's files are touched. */
    public void forgetData() {
        record(GroupFile.withoutData(identity()));
    }

    /** Makes a group that {@link GroupHost#found} has prepared this node's log, following a checkpoint at the position. */
    public void takeOver(long lastPosition) {
        assert !file.hasCheckpoint() && voters.all().size() == 1 : "the group has taken over already";
        record(new GroupFile(identity().after(lastPosition), ConsensusGroup.NO_INDEX, lastPosition));
    }

    private void record(GroupFile changed) {
        host.disk().run(() -> {
            recording.lock();
            try {
                if (!changed.equals(file)) {
                    changed.write(home);
                    file = changed;
                }
            } finally {
                recording.unlock();
            }
        });
    }

    /** Brings the state machine up to date with the committed log, and keeps it so until the result is closed. */
    public <E, R> ReplicatedLog<E, R> attach(StateMachine<E, R> target, LogListener listener) {
        ReplicatedLog<E, R> log = new ReplicatedLog<>(this, target, host.steps(), listener, host.scheduler());
        try {
            requireData(target);
            group.attach(log.applier(), file.covered());
            requireData(target);
        } catch (RuntimeException failure) {
            log.close();
            throw failure;
        }
        return log;
    }

    private void requireData(StateMachine<?, ?> target) {
        if (!hasDataIn(target)) {
            throw ErrorCode.RECOVERY_FAILED.error("the data on this node is older than the start of its log");
        }
    }

    /** Returns the first of so many serials for frames. */
    long reserveSerials(int count) {
        return lastSerial.getAndAdd(count) + 1;
    }

    /** Whether this member has caught up with its own admission, so that it votes. */
    public boolean isVoting() {
        return voters.current().containsKey(host.calls().localNodeId()) && group.appliedIndex() >= admittedAfter;
    }

    /** To be called about once a second. */
    public void maintain() {
        group.maintain();
    }

    /** Whether so many entries follow the checkpoint that a new one is needed to trim them. */
    public boolean needsCheckpoint() {
        return group.appliedIndex() - file.covered() > host.entryLimit() / 2;
    }

    /** The entries that are not trimmed. */
    long entries() {
        return group.appliedIndex() - group.trimmedIndex();
    }

    /**
     * Drops what the checkpoint here covers and every voter has. If a voter stays away, the log grows only to the
     * limits of its bytes and its entries; that voter then needs files.
     */
    public void trim() {
        long own = Math.min(file.covered(), group.appliedIndex());
        if (own > group.trimmedIndex()) {
            long everywhere = committedOn(Voters.WITNESS).getMin();
            boolean keeps = own > everywhere
                    && group.appliedIndex() - everywhere <= host.entryLimit()
                    && group.sizeInBytes() <= host.logRetention();
            group.trimTo(keeps ? everywhere : own);
        }
    }

    /**
     * Drops what every copy has. The rest may be writes that only one copy has, so a witness lets go of them only to
     * save its node's heap.
     */
    public void trimAsWitness() {
        // While there is data that the log could bring up to date, the log is worth keeping.
        long worthTrimming = hasData() ? host.logRetention() : LEAST_WORTH_TRIMMING;
        if (group.bytesSinceTrim() <= worthTrimming && entries() <= host.entryLimit() / 2) {
            return;
        }
        LongSummaryStatistics copies = committedOn(Voters.WITH_DATA);
        long applied = group.appliedIndex();
        if (copies.getCount() == 0) {
            return;
        }
        overflowing &= copies.getMin() < group.trimmedIndex();
        group.trimTo(Math.min(applied, copies.getMin()));
        if (entries() > host.entryLimit() && host.isFarOverBudget()) {
            if (!overflowing) {
                LOG.warn(
                        "The witness in [{}] has no heap for the {} entries that an absent copy lacks, and drops them."
                                + " Until that copy is rebuilt, only the other copies have those writes",
                        home,
                        entries());
            }
            overflowing = true;
            group.trimTo(Math.min(applied, copies.getMax()));
        }
    }

    /** The index up to which each voter of at least that priority is known to have committed. */
    private LongSummaryStatistics committedOn(int lowestPriority) {
        Map<String, Long> committed = group.committedByMember();
        Configuration configuration = group.configuration();
        return configuration.all().stream()
                .filter(voter -> configuration.priorityOf(voter) >= lowestPriority)
                .mapToLong(voter -> committed.getOrDefault(voter, ConsensusGroup.NO_INDEX))
                .summaryStatistics();
    }

    GroupCalls.Status status() {
        if (!isRunning()) {
            return GroupCalls.Status.ABSENT;
        }
        return new GroupCalls.Status(true, leaving, group.isAttached(), group.isLeader(), group.term(), group.last());
    }

    GroupFile file() {
        return file;
    }

    ConsensusGroup group() {
        return group;
    }

    void changed() {
        onChange.run();
    }

    /** Stops taking part, and keeps the files. An attached log must be closed first. */
    public void close() {
        host.close(identity().id());
    }
}
