package dev.larch.cluster.raft;

import dev.larch.cluster.log.StateMachine;
import dev.larch.common.error.ErrorCode;
import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.apache.ratis.proto.RaftProtos.CommitInfoProto;
import org.apache.ratis.protocol.ClientId;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.leader.LogAppender;
import org.apache.ratis.server.protocol.TermIndex;
import org.apache.ratis.server.raftlog.RaftLog;

/**
 * This node's part in one Ratis group. It always keeps the log and votes. It also has the data while a state machine
 * is attached, which needs a checkpoint that reaches at least to where the log begins.
 */
public final class GroupMember {
    private final RaftHost host;
    private final Path home;
    private final RaftServer.Division division;
    private final MemberMachine machine;
    private final TrimMark mark;
    private final Leadership leadership;
    private final Voters voters;
    private final Runnable onChange;
    private final Lock appendLock = new ReentrantLock();
    private final Object recording = new Object();
    private volatile GroupFile file;
    private volatile boolean leaving;

    /** The parts of a member that Ratis needs before the member exists. */
    record Parts(TrimMark mark, MemberMachine machine, Map<String, LogAppender> appenders, Runnable onChange) {}

    GroupMember(RaftHost host, Path home, GroupFile file, RaftServer.Division division, Parts parts) {
        this.host = host;
        this.home = home;
        this.file = file;
        this.division = division;
        this.machine = parts.machine();
        this.mark = parts.mark();
        this.onChange = parts.onChange();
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

    /** Whether there is a checkpoint on this node at all, be it too old for the log. */
    public boolean hasFiles() {
        return file.covered() != GroupFile.NO_DATA;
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
            if (target.checkpointPosition() < file.position()) {
                // The checkpoint is not the one that was recorded, so the log does not continue it.
                forgetData();
            }
            requireData();
            machine.attach(log.applier(), division.getRaftLog(), file.covered());
            requireData();
        } catch (RuntimeException failure) {
            log.close();
            throw failure;
        }
        return log;
    }

    /**
     * Applies all that this member has logged, committed or not, and checkpoints. It is for a group that has lost its
     * majority for good. Returns a term above any that this member has seen.
     */
    public <E, R> long salvage(StateMachine<E, R> target) {
        RaftLog entries = division.getRaftLog();
        if (hasData() && target.checkpointPosition() >= file.position()) {
            LogApplier<E, R> applier = new LogApplier<>(file, target, host.steps(), _ -> {}, ClientId.randomId());
            try {
                MemberMachine.replay(applier, entries, file.covered(), entries.getNextIndex() - 1);
            } finally {
                applier.awaitSteps();
            }
            applier.requireRunning();
            target.checkpoint();
        }
        return identity().term(division.getInfo().getCurrentTerm()) + 1;
    }

    private void requireData() {
        if (!hasData()) {
            throw ErrorCode.RECOVERY_FAILED.error("the data on this node is older than the start of its log");
        }
    }

    void detach(MemberMachine.Reader reader) {
        machine.detach(reader);
    }

    /**
     * Drops what the checkpoint here covers and every voter has. If a voter stays away, the log grows only to the
     * retention limit; that voter then needs files.
     */
    public void trim() {
        long own = Math.min(file.covered(), machine.applied().getIndex());
        if (own > mark.index()) {
            long everywhere = committedOnAll(Voters.WITNESS);
            trimTo(own > everywhere && logBytes() <= host.logRetention() ? everywhere : own);
        }
    }

    /** Drops what every copy has. A witness has no other limit, since it may hold a write that only one copy has. */
    public void trimAsWitness() {
        // While there is data that the log could bring up to date, the log is worth keeping.
        long worthTrimming = hasData() ? host.logRetention() : RaftTuning.SEGMENT_BYTES;
        if (machine.bytesSinceTrim().get() > worthTrimming) {
            trimTo(Math.min(machine.applied().getIndex(), committedOnAll(Voters.WITH_DATA)));
        }
    }

    private long committedOnAll(int lowestPriority) {
        Map<String, Long> committed = new HashMap<>();
        for (CommitInfoProto info : division.getCommitInfos()) {
            committed.put(info.getServer().getId().toStringUtf8(), info.getCommitIndex());
        }
        return division.getRaftConf().getAllPeers().stream()
                .filter(peer -> peer.getPriority() >= lowestPriority)
                .mapToLong(peer -> committed.getOrDefault(Leadership.idOf(peer), RaftLog.INVALID_LOG_INDEX))
                .min()
                .orElse(RaftLog.INVALID_LOG_INDEX);
    }

    private void trimTo(long index) {
        TermIndex point = index > mark.index() ? division.getRaftLog().getTermIndex(index) : null;
        if (point != null && isRunning()) {
            host.disk().run(() -> {
                mark.advance(point);
                machine.bytesSinceTrim().set(0);
                division.getRaftLog().purge(index);
            });
        }
    }

    long logBytes() {
        File[] segments =
                host.folderOf(identity().id()).resolve("current").toFile().listFiles();
        return segments == null
                ? 0
                : Stream.of(segments)
                        .filter(segment -> segment.getName().startsWith("log_"))
                        .mapToLong(File::length)
                        .sum();
    }

    GroupCalls.Status status() {
        if (!isRunning()) {
            return GroupCalls.Status.ABSENT;
        }
        TermIndex last = Objects.requireNonNullElse(division.getRaftLog().getLastEntryTermIndex(), machine.applied());
        long term = division.getInfo().getCurrentTerm();
        return new GroupCalls.Status(true, leaving, machine.isAttached(), term, last.getTerm(), last.getIndex());
    }

    Lock appendLock() {
        return appendLock;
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
