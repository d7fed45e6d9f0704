package dev.larch.cluster.membership;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.disk.DiskThreads;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.group.GroupFile;
import dev.larch.cluster.group.GroupHost;
import dev.larch.cluster.group.GroupIdentity;
import dev.larch.cluster.group.GroupMember;
import dev.larch.cluster.group.Healing;
import dev.larch.cluster.group.ReplicatedLog;
import dev.larch.cluster.log.LocalLogs;
import dev.larch.cluster.log.SharedLog;
import dev.larch.cluster.service.ClusterSettings;
import dev.larch.cluster.service.SingleNode;
import dev.larch.cluster.service.StoredState;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.StateDiff;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A master-eligible node's copy of the cluster state, and its part in the group that replicates it. */
final class StateReplica implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(StateReplica.class);
    private static final int VERSIONS_PER_CHECKPOINT = 200;
    private static final Duration FETCH_WAIT = Duration.ofSeconds(5);

    private final Path home;
    private final GroupHost groups;
    private final NodeCalls calls;
    private final Runnable onChange;
    private final DiskThreads disk;
    private final Healing healing;

    /** Held while the member or its log is replaced or looked after. */
    private final ReentrantLock changing = new ReentrantLock();

    private final StoredState stored;
    private volatile @Nullable GroupIdentity identity;
    private volatile @Nullable GroupMember member;
    private volatile @Nullable ReplicatedLog<StateDiff, ClusterState> log;
    private volatile boolean logFailed;
    private volatile boolean damaged;
    private long checkpointedVersion;

    StateReplica(DataFolder folder, GroupHost groups, NodeCalls calls, RandomGenerator random, Runnable onChange) {
        this.home = folder.stateFolder();
        this.groups = groups;
        this.calls = calls;
        this.onChange = onChange;
        this.disk = new DiskThreads(calls.scheduler(), "state", 2);
        this.healing = new Healing(calls.scheduler(), "the cluster state", ClusterSettings.UNSAFE_BOOTSTRAP.key());
        boolean hasJoined = folder.joinedCluster() != null;
        this.stored = hasJoined ? readCheckpointIfWhole() : new StoredState(home);
        GroupFile file = hasJoined ? readFileOrAbstain() : GroupFile.read(home);
        if (file != null) {
            identity = file.identity();
        } else if (!hasJoined) {
            SingleNode.openLog(folder, stored, new LocalLogs(calls.scheduler(), random))
                    .close();
        }
        calls.register(MemberCalls.FetchState.class, Pool.VIRTUAL, this::offer);
    }

    /** Without a checkpoint the member still votes, and it fetches the state from another. */
    private StoredState readCheckpointIfWhole() {
        try {
            return new StoredState(home);
        } catch (LarchException failure) {
            if (!StoredState.isDamage(failure)) {
                throw failure;
            }
            LOG.warn("This node will fetch the cluster state from another: {}", failure.reason());
            return StoredState.ignoringCheckpoint(home);
        }
    }

    private @Nullable GroupFile readFileOrAbstain() {
        try {
            GroupFile file = GroupFile.read(home);
            if (file == null && stored.checkpointPosition() > 0) {
                healing.begin("[" + home + "] has lost its group.json");
            }
            return file;
        } catch (LarchException failure) {
            healing.begin(failure.reason());
            return null;
        }
    }

    /** The committed state as far as this copy has come, or the state that the node had while it served alone. */
    ClusterState state() {
        return stored.state();
    }

    @Nullable
    GroupIdentity identity() {
        return identity;
    }

    @Nullable
    GroupMember member() {
        return member;
    }

    /** Whether the log cannot be opened, so that only the master can give this node its vote back. */
    boolean isDamaged() {
        return damaged;
    }

    /** The term in which this node is the master, or 0. */
    long leadingTerm() {
        ReplicatedLog<StateDiff, ClusterState> current = log;
        return current == null ? 0 : current.leadingTerm();
    }

    ClusterState append(StateDiff difference, long term) {
        ReplicatedLog<StateDiff, ClusterState> current = log;
        if (current == null) {
            throw ErrorCode.NOT_MASTER.error("this node is no longer the master");
        }
        try {
            return Futures.await(current.appendAsync(difference, term, SharedLog.NO_TAG));
        } catch (LarchException failure) {
            throw ErrorCode.NOT_MASTER.error("this node is no longer the master", failure);
        }
    }

    /** Starts a group of this node alone, from the state that it has. */
    void found(long generation, long term) {
        changing.lock();
        try {
            assert member == null : "a node founds a group while it is in one";
            long position = disk.call(stored::checkpoint);
            GroupMember founder = groups.found(home, generation, term, onChange);
            founder.takeOver(position);
            DurableFiles.delete(home.resolve("log"));
            identity = founder.identity();
            member = founder;
            onChange.run();
        } finally {
            changing.unlock();
        }
    }

    /** Gives the group up, and founds its successor from all that this node has logged. */
    void foundByForce(GroupIdentity lost) {
        changing.lock();
        try {
            GroupFile file = Objects.requireNonNull(GroupFile.read(home));
            if (!file.hasCheckpoint() || stored.checkpointPosition() < file.position()) {
                throw ErrorCode.ILLEGAL_STATE.error("this node has no whole copy of the cluster state to start from");
            }
            long term = groups.salvage(file, stored);
            found(lost.generation() + 1, term);
            groups.abandon(lost.id());
            healing.cancel();
        } finally {
            changing.unlock();
        }
    }

    /** Makes sure that this node has a working log of the master's group. Returns false if that must wait. */
    boolean enter(GroupIdentity group, String master) {
        changing.lock();
        try {
            GroupIdentity own = identity;
            if (own != null && own.id().equals(group.id()) && !damaged) {
                return true;
            }
            closeMember();
            GroupMember joined = groups.join(home, group.id(), List.of(master), null, onChange);
            if (joined == null) {
                return false;
            }
            if (own != null && !own.id().equals(group.id())) {
                groups.abandon(own.id());
            }
            identity = joined.identity();
            member = joined;
            damaged = false;
            return true;
        } finally {
            changing.unlock();
        }
    }

    /** Keeps the member running, the state attached to it, and the log short. */
    void maintain() {
        changing.lock();
        try {
            if (member != null && !member.isRunning()) {
                closeMember();
                return;
            }
            GroupMember running = member == null && identity != null && !damaged ? reopen() : member;
            if (running == null) {
                healing.stillWaiting();
                return;
            }
            healing.endIfVoting(running);
            running.maintain();
            if (logFailed) {
                closeLog();
            }
            if (log == null && (running.hasDataIn(stored) || fetch(running))) {
                log = running.attach(stored, _ -> {
                    logFailed = true;
                    onChange.run();
                });
            }
            running.leadership().handOverIfLogOnly(null);
            if (log != null && stored.state().version() - checkpointedVersion >= VERSIONS_PER_CHECKPOINT) {
                checkpointedVersion = stored.state().version();
                disk.run(log::checkpoint);
            }
        } finally {
            changing.unlock();
        }
    }

    private @Nullable GroupMember reopen() {
        try {
            member = groups.open(home, Objects.requireNonNull(GroupFile.read(home)), onChange);
        } catch (LarchException failure) {
            healing.begin(failure.reason());
            damaged = true;
        }
        return member;
    }

    private boolean fetch(GroupMember running) {
        for (String voter : running.voters().current().keySet()) {
            MemberCalls.FetchedState fetched = calls.ask(
                    voter, new MemberCalls.FetchState(running.identity().id()), FETCH_WAIT);
            if (fetched != null) {
                disk.run(() -> stored.install(fetched.checkpoint()));
                running.recordData(fetched.covered(), stored.checkpointPosition());
                if (running.hasData()) {
                    return true;
                }
            }
        }
        return false;
    }

    private MemberCalls.FetchedState offer(MemberCalls.FetchState call) {
        GroupMember running = member;
        ReplicatedLog<StateDiff, ClusterState> current = log;
        if (running == null || current == null || !running.identity().id().equals(call.group())) {
            throw ErrorCode.NOT_MASTER.error("this node has no copy of the cluster state");
        }
        return disk.call(() -> {
            current.checkpoint();
            long covered = running.covered();
            return new MemberCalls.FetchedState(stored.readCheckpoint(), covered);
        });
    }

    private void closeLog() {
        assert changing.isHeldByCurrentThread();
        if (log != null) {
            log.close();
            log = null;
        }
        logFailed = false;
    }

    @Override
    public void close() {
        changing.lock();
        try {
            closeMember();
        } finally {
            changing.unlock();
        }
    }

    private void closeMember() {
        closeLog();
        if (member != null) {
            member.close();
            member = null;
        }
    }
}
