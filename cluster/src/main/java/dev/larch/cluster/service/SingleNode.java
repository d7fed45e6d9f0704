package dev.larch.cluster.service;

import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.group.GroupFile;
import dev.larch.cluster.log.EntryLog;
import dev.larch.cluster.log.LocalLogs;
import dev.larch.cluster.log.Reach;
import dev.larch.cluster.log.SyncedMark;
import dev.larch.cluster.placement.ShardEvents;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.StateDiff;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.RandomIds;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Settings;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.random.RandomGenerator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A node that is its own master, with the cluster state in a local log. */
public final class SingleNode implements Coordination {
    private static final Logger LOG = LoggerFactory.getLogger(SingleNode.class);

    private final ClusterNode node;
    private final AppliedState applied;
    private final Clock clock;
    private final RandomGenerator random;
    private final StoredState stored;
    private final EntryLog<StateDiff, ClusterState> log;

    public SingleNode(
            ClusterNode node,
            DataFolder folder,
            AppliedState applied,
            LocalLogs logs,
            Clock clock,
            RandomGenerator random) {
        if (folder.joinedCluster() != null || GroupFile.read(folder.stateFolder()) != null) {
            throw ErrorCode.ILLEGAL_STATE.error("the data folder [" + folder.root()
                    + "] belongs to a cluster of several nodes; start the node with [discovery.seed_hosts]");
        }
        if (!node.isMasterEligible()) {
            throw LarchException.illegalArgument(
                    "a node without the [master] role needs [discovery.seed_hosts] to find its cluster");
        }
        this.node = node;
        this.applied = applied;
        this.clock = clock;
        this.random = random;
        this.stored = openCheckpoint(folder);
        this.log = openLog(folder, stored, logs);
    }

    /** Replays the state that the folder has from serving alone. */
    public static EntryLog<StateDiff, ClusterState> openLog(DataFolder folder, StoredState stored, LocalLogs logs) {
        SyncedMark mark = new SyncedMark(folder.stateMark(), syncedReach(folder));
        EntryLog<StateDiff, ClusterState> log;
        try {
            log = logs.open(logFolder(folder), stored, 1, mark);
        } catch (LarchException failure) {
            if (!failure.is(ErrorCode.TRANSLOG_CORRUPTED)) {
                throw failure;
            }
            String extent = stored.state().version() == 0 ? "the" : "part of the";
            throw refusal(folder, extent + " cluster state is missing: " + failure.reason());
        }
        if (stored.state().version() == 0
                && !DurableFiles.list(folder.indicesFolder()).isEmpty()) {
            log.close();
            throw refusal(folder, "the data folder holds indices but its cluster state is missing");
        }
        return log;
    }

    private static StoredState openCheckpoint(DataFolder folder) {
        try {
            return new StoredState(folder.stateFolder());
        } catch (LarchException failure) {
            throw StoredState.isDamage(failure) ? refusal(folder, failure.reason()) : failure;
        }
    }

    public static Path logFolder(DataFolder folder) {
        return folder.stateFolder().resolve("log");
    }

    /** How far the log of the state is known to have been synced. */
    public static Reach syncedReach(DataFolder folder) {
        return Objects.requireNonNullElse(SyncedMark.read(folder.stateMark()), Reach.nothing(0));
    }

    private static LarchException refusal(DataFolder folder, String problem) {
        return ErrorCode.ILLEGAL_STATE.error(problem + "; restore [" + folder.stateFolder()
                + "], or see what is left with 'larch check --data " + folder.root() + "'");
    }

    @Override
    public void start(ClusterService service) {
        service.changeHere("node-start", this::restart);
        applied.setMaster(node.id());
    }

    /** The state in which the node is the only one, and has yet to open its shards. */
    private ClusterState restart(ClusterState state) {
        ClusterState named = state.version() == 0 ? state.withClusterUuid(RandomIds.next(random)) : state;
        ClusterState alone =
                named.withNodes(Map.of(node.id(), node)).withSettings(state.persistentSettings(), Settings.EMPTY);
        return ShardEvents.restarted(alone, node.id(), clock.millis());
    }

    @Override
    public ClusterState latest() {
        return stored.state();
    }

    @Override
    public CompletableFuture<Boolean> commit(StateDiff diff, ClusterState after) {
        boolean recomputable = RestartRules.isRecomputable(stored.state(), after);
        CompletableFuture<ClusterState> durable = log.appendAsync(diff);
        applied.apply(recomputable && !durable.isCompletedExceptionally() ? stored.state() : Futures.await(durable));
        if (log.sizeInBytes() > StoredState.CHECKPOINT_BYTES) {
            try {
                log.checkpoint();
            } catch (LarchException failure) {
                LOG.warn("Could not checkpoint the cluster state; its log keeps every change", failure);
            }
        }
        return CompletableFuture.completedFuture(true);
    }

    @Override
    public Set<String> voters() {
        return Set.of(node.id());
    }

    @Override
    public void close() {
        log.close();
    }
}
