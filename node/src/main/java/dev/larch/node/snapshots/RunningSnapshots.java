package dev.larch.node.snapshots;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.RandomIds;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.text.LogText;
import dev.larch.node.freeze.MigrationRecord;
import dev.larch.node.repository.Repository;
import dev.larch.node.repository.RunningSnapshot;
import dev.larch.node.repository.SnapshotInfo;
import java.time.Clock;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts, aborts and ends snapshots in the cluster state. One whose node is lost is recorded as failed. */
final class RunningSnapshots {
    private static final Logger LOG = LoggerFactory.getLogger(RunningSnapshots.class);

    private final ClusterService service;
    private final ThreadPools pools;
    private final Clock clock;
    private final RandomGenerator random;
    private final Repositories repositories;
    private final RepositoryTurns turns;
    private final Set<String> conducted = ConcurrentHashMap.newKeySet();
    private volatile boolean stopped;

    RunningSnapshots(
            ClusterService service, ThreadPools pools, Clock clock, RandomGenerator random, Repositories repositories) {
        this.random = random;
        this.service = service;
        this.pools = pools;
        this.clock = clock;
        this.repositories = repositories;
        this.turns = new RepositoryTurns(pools.scheduler());
        service.register(StartSnapshot.class, RunningSnapshots::applyStart);
        service.register(AbortSnapshot.class, (change, state) -> {
            RunningSnapshot snapshot = RunningSnapshot.SECTION.get(state, change.uuid());
            return snapshot == null
                    ? state
                    : new RunningSnapshot(snapshot.repository(), snapshot.info(), snapshot.runner(), true)
                            .putInto(state);
        });
        service.register(EndSnapshot.class, (change, state) -> RunningSnapshot.SECTION.remove(state, change.uuid()));
        service.register(FinalizeSnapshot.class, (_, state) -> state);
        service.addListener((_, state) -> endOrphans(state));
    }

    String newUuid() {
        return RandomIds.next(random);
    }

    /** The work goes on as the node's own, whether or not the client stays. */
    <T> CompletableFuture<T> inBackground(Supplier<T> work) {
        return CompletableFuture.supplyAsync(() -> RequestScope.ofNode().call(work), pools.executor(Pool.VIRTUAL));
    }

    /** Takes the name for the snapshot, and keeps its indices from being deleted. {@link #end} must follow. */
    RunningSnapshot start(String repository, SnapshotInfo info) {
        RunningSnapshot snapshot =
                new RunningSnapshot(repository, info, service.localNode().ephemeralId(), false);
        conducted.add(info.uuid());
        try {
            service.submit(new StartSnapshot(snapshot), ClusterService.DEFAULT_TIMEOUT);
        } catch (RuntimeException failure) {
            conducted.remove(info.uuid());
            throw failure;
        }
        return snapshot;
    }

    /** If the cluster cannot be told now, the snapshot is found to be an orphan later. */
    void end(String uuid) {
        try {
            if (!stopped) {
                service.submit(new EndSnapshot(uuid), ClusterService.DEFAULT_TIMEOUT);
            }
        } finally {
            conducted.remove(uuid);
        }
    }

    /** Returns when the snapshot has ended. */
    void abort(String uuid) {
        service.submit(new AbortSnapshot(uuid), ClusterService.DEFAULT_TIMEOUT);
        while (service.await(state -> RunningSnapshot.SECTION.get(state, uuid) == null, Duration.ofSeconds(1))
                == null) {
            requireOpen();
        }
    }

    /** A state that has every change committed so far, even if this node is no longer the master. */
    ClusterState latestState() {
        requireOpen();
        return service.submit(new FinalizeSnapshot(), ClusterService.DEFAULT_TIMEOUT);
    }

    /** Runs the work of a snapshot once no sweep of this node is under way. */
    <T> T inTurn(Repository repository, String uuid, Supplier<T> work) {
        return turns.snapshot(repository.settings(), () -> requireWanted(uuid), work);
    }

    /** Removes the garbage once the snapshots have ended, those that an earlier master still conducts too. */
    Repository.Swept sweep(Repository repository) {
        while (service.await(state -> !isConductedElsewhere(state, repository), Duration.ofSeconds(1)) == null) {
            requireOpen();
        }
        return turns.sweep(repository.settings(), this::requireOpen, repository::sweep);
    }

    private boolean isConductedElsewhere(ClusterState state, Repository repository) {
        return RunningSnapshot.all(state).stream()
                .anyMatch(snapshot ->
                        snapshot.repository().equals(repository.settings().name())
                                && !snapshot.runner().equals(service.localNode().ephemeralId()));
    }

    boolean isWanted(String uuid) {
        RunningSnapshot snapshot = RunningSnapshot.SECTION.get(service.state(), uuid);
        return !stopped && snapshot != null && !snapshot.aborted();
    }

    void requireWanted(String uuid) {
        requireOpen();
        if (!isWanted(uuid)) {
            throw ErrorCode.SNAPSHOT.error("the snapshot was aborted").withStatus(409);
        }
    }

    void requireOpen() {
        if (stopped) {
            throw ErrorCode.NODE_CLOSED.error("the node is closing");
        }
    }

    void stop() {
        stopped = true;
    }

    private void endOrphans(ClusterState state) {
        for (RunningSnapshot snapshot : RunningSnapshot.all(state)) {
            boolean ours = snapshot.runner().equals(service.localNode().ephemeralId());
            boolean lost = state.nodes().values().stream()
                    .noneMatch(node -> node.ephemeralId().equals(snapshot.runner()));
            if ((ours || (lost && service.isMaster()))
                    && !stopped
                    && conducted.add(snapshot.info().uuid())) {
                pools.executor(Pool.VIRTUAL).execute(() -> {
                    LOG.warn("Snapshot {} was not taken: its node stopped", LogText.brief(snapshot.label()));
                    fail(snapshot, "the node that was taking the snapshot stopped");
                });
            }
        }
    }

    /** Ends a snapshot that could not be taken. Unless it was aborted, it stays in the repository's list as failed. */
    void fail(RunningSnapshot snapshot, String reason) {
        String uuid = snapshot.info().uuid();
        try {
            Repository repository = repositories.open(snapshot.repository());
            turns.snapshot(repository.settings(), this::requireOpen, () -> {
                if (isWanted(uuid) && repository.find(snapshot.info().name()) == null) {
                    repository.recordFailure(snapshot.info().failed(reason, clock.millis()));
                }
                return true;
            });
        } catch (LarchException failure) {
            LOG.warn("Cannot record that snapshot {} failed: {}", snapshot.label(), failure.reason());
        } finally {
            end(uuid);
        }
    }

    private static ClusterState applyStart(StartSnapshot change, ClusterState state) {
        RunningSnapshot snapshot = change.snapshot();
        for (RunningSnapshot other : RunningSnapshot.all(state)) {
            if (other.label().equals(snapshot.label())
                    && !other.info().uuid().equals(snapshot.info().uuid())) {
                throw SnapshotNames.invalid(
                        snapshot.repository(),
                        snapshot.info().name(),
                        "snapshot with the same name is already in-progress");
            }
        }
        for (String index : snapshot.info().indices()) {
            if (MigrationRecord.isSwitching(state, index)) {
                throw ErrorCode.CONCURRENT_SNAPSHOT_EXECUTION.error(
                        "index [" + index + "] is switching to a new mapping; try again");
            }
        }
        return snapshot.putInto(state);
    }

    private record StartSnapshot(RunningSnapshot snapshot) {}

    private record AbortSnapshot(String uuid) {}

    private record FinalizeSnapshot() {}

    private record EndSnapshot(String uuid) {}
}
