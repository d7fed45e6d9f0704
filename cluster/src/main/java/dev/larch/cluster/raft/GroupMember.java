package dev.larch.cluster.raft;

import dev.larch.cluster.log.StateMachine;
import dev.larch.common.error.ErrorCode;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import org.apache.ratis.proto.RaftProtos.CommitInfoProto;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.leader.LogAppender;
import org.apache.ratis.server.protocol.TermIndex;
import org.apache.ratis.server.raftlog.RaftLog;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This node's part in one Ratis group. It always keeps the log and votes. It also has the data while a state machine
 * is attached, which needs a checkpoint that reaches at least to where the log begins.
 */
public final class GroupMember {
    private static final Logger LOG = LoggerFactory.getLogger(GroupMember.class);

    private final RaftHost host;
    private final Path home;
    private final RaftServer.Division division;
    private final MemberMachine machine;
    private final TrimMark mark;
    private final Leadership leadership;
    private final Voters voters;
    private final Runnable onChange;
    private final PromiseKeeper keeper;
    private final MemberGate gate;
    private final long admittedAfter;
    private final Object recording = new Object();
    private volatile GroupFile file;
    private volatile boolean leaving;
    private volatile boolean overflowing;

    /**
     * The parts of a member that Ratis needs before the member exists.
     *
     * @param admittedAfter the index as of which a member that has started over was no voter; otherwise -1
     */
    record Parts(
            TrimMark mark,
            PromiseKeeper keeper,
            MemberMachine machine,
            Map<String, LogAppender> appenders,
            long admittedAfter,
            Runnable onChange) {}

    GroupMember(RaftHost host, Path home, GroupFile file, RaftServer.Division division, Parts parts) {
        this.host = host;
        this.home = home;
        this.file = file;
        this.division = division;
        this.machine = parts.machine();
        this.mark = parts.mark();
        this.onChange = parts.onChange();
        this.keeper = parts.keeper();
        this.admittedAfter = parts.admittedAfter();
        this.gate = new MemberGate(division, keeper, mark);
        this.leadership = new Leadership(division, machine, host.calls(), parts.appenders());
        this.voters = new Voters(division, leadership);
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
        long raftTerm = leadership.readyTerm();
        return raftTerm == 0 ? 0 : identity().term(raftTerm);
    }

    /** False once Ratis has shut the member down, as it does after a failure of the disk or a removal. */
    public boolean isRunning() {
        return division.getInfo().isAlive() && !machine.hasLogFailed();
    }

    /** A member that is leaving is not added to the voters. */
    public void setLeaving(boolean isLeaving) {
        leaving = isLeaving;
    }

    /** Whether the checkpoint on this node, together with the log, gives the whole state. */
    public boolean hasData() {
        return file.covered() >= mark.index();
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

    /** Makes a group that {@link RaftHost#found} has prepared this node's log, following a checkpoint at the position. */
    public void takeOver(long lastPosition) {
        record(new GroupFile(identity().after(lastPosition), RaftLog.INVALID_LOG_INDEX, lastPosition));
    }

    private void record(GroupFile changed) {
        host.disk().run(() -> {
            synchronized (recording) {
                if (!changed.equals(file)) {
                    changed.write(home);
                    file = changed;
                }
            }
        });
    }

    /** Brings the state machine up to date with the committed log, and keeps it so until the result is closed. */
    public <E, R> ReplicatedLog<E, R> attach(StateMachine<E, R> target, LogListener listener) {
        ReplicatedLog<E, R> log = new ReplicatedLog<>(this, target, host.steps(), listener);
        try {
            requireData(target);
            machine.attach(log.applier(), division.getRaftLog(), file.covered());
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

    void detach(MemberMachine.Reader reader) {
        machine.detach(reader);
    }

    /** Whether this member has caught up with its own admission, so that it votes. */
    public boolean isVoting() {
        return voters.current().containsKey(division.getId().toString())
                && machine.applied().getIndex() >= admittedAfter;
    }

    /** To be called about once a second. */
    public void maintain() {
        if (keeper.isSyncDue()) {
            host.disk().run(keeper::sync);
        }
    }

    /** Whether so many entries follow the checkpoint that a new one is needed to trim them. */
    public boolean needsCheckpoint() {
        return machine.applied().getIndex() - file.covered() > host.entryLimit() / 2;
    }

    /** The entries that are not trimmed. */
    long entries() {
        return machine.applied().getIndex() - mark.index();
    }

    /**
     * Drops what the checkpoint here covers and every voter has. If a voter stays away, the log grows only to the
     * limits of its bytes and its entries; that voter then needs files.
     */
    public void trim() {
        long own = Math.min(file.covered(), machine.applied().getIndex());
        if (own > mark.index()) {
            long everywhere = committedOn(Voters.WITNESS).getMin();
            boolean keeps = own > everywhere
                    && machine.applied().getIndex() - everywhere <= host.entryLimit()
                    && logBytes() <= host.logRetention();
            trimTo(keeps ? everywhere : own);
        }
    }

    /**
     * Drops what every copy has. The rest may be writes that only one copy has, so a witness lets go of them only to
     * save its node's heap.
     */
    public void trimAsWitness() {
        // While there is data that the log could bring up to date, the log is worth keeping.
        long worthTrimming = hasData() ? host.logRetention() : RaftTuning.SEGMENT_BYTES;
        if (machine.bytesSinceTrim().get() <= worthTrimming && entries() <= host.entryLimit() / 2) {
            return;
        }
        LongSummaryStatistics copies = committedOn(Voters.WITH_DATA);
        long applied = machine.applied().getIndex();
        if (copies.getCount() == 0) {
            return;
        }
        overflowing &= copies.getMin() < mark.index();
        trimTo(Math.min(applied, copies.getMin()));
        if (entries() > host.entryLimit() && host.isFarOverBudget()) {
            if (!overflowing) {
                LOG.warn(
                        "The witness in [{}] has no heap for the {} entries that an absent copy lacks, and drops them."
                                + " Until that copy is rebuilt, only the other copies have those writes",
                        home,
                        entries());
            }
            overflowing = true;
            trimTo(Math.min(applied, copies.getMax()));
        }
    }

    /** The index up to which each voter of at least that priority is known to have committed. */
    private LongSummaryStatistics committedOn(int lowestPriority) {
        Map<String, Long> committed = new HashMap<>();
        for (CommitInfoProto info : division.getCommitInfos()) {
            committed.put(info.getServer().getId().toStringUtf8(), info.getCommitIndex());
        }
        return division.getRaftConf().getAllPeers().stream()
                .filter(peer -> peer.getPriority() >= lowestPriority)
                .mapToLong(peer -> committed.getOrDefault(Leadership.idOf(peer), RaftLog.INVALID_LOG_INDEX))
                .summaryStatistics();
    }

    private void trimTo(long index) {
        TermIndex point = index > mark.index() ? division.getRaftLog().getTermIndex(index) : null;
        if (point != null && isRunning()) {
            host.disk().run(() -> {
                keeper.keepVoters();
                mark.advance(point);
                machine.bytesSinceTrim().set(0);
                division.getRaftLog().purge(index);
            });
        }
    }

    long logBytes() {
        return host.folderOf(identity().id()).segments().stream()
                .mapToLong(segment -> segment.file().toFile().length())
                .sum();
    }

    GroupCalls.Status status() {
        if (!isRunning()) {
            return GroupCalls.Status.ABSENT;
        }
        TermIndex last = Objects.requireNonNullElse(division.getRaftLog().getLastEntryTermIndex(), machine.applied());
        long term = division.getInfo().getCurrentTerm();
        return new GroupCalls.Status(
                true,
                leaving,
                machine.isAttached(),
                division.getInfo().isLeader(),
                term,
                last.getTerm(),
                last.getIndex());
    }

    MemberGate gate() {
        return gate;
    }

    GroupFile file() {
        return file;
    }

    RaftServer.Division division() {
        return division;
    }

    void changed() {
        onChange.run();
    }

    /** Stops taking part, and keeps the files. An attached log must be closed first. */
    public void close() {
        host.close(identity().id());
    }
}
