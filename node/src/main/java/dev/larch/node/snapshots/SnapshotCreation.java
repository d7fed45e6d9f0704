package dev.larch.node.snapshots;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.text.LogText;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.repository.Repository;
import dev.larch.node.repository.RunningSnapshot;
import dev.larch.node.repository.ShardSnapshot;
import dev.larch.node.repository.SnapshotContents;
import dev.larch.node.repository.SnapshotInfo;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes snapshots, and clones them within a repository. */
public final class SnapshotCreation {
    private static final Logger LOG = LoggerFactory.getLogger(SnapshotCreation.class);
    private static final int MAX_METADATA_BYTES = 1024;

    private final ClusterService service;
    private final Names names;
    private final Repositories repositories;
    private final RunningSnapshots running;
    private final ShardCopier copier;
    private final GlobalState globalState;
    private final Clock clock;

    /**
     * Its answer is the finished snapshot, or the one in progress if the caller does not wait.
     *
     * @param partial whether to start although some primary is unassigned
     */
    public record CreateSnapshot(
            String repository,
            String name,
            IndexSelection indices,
            boolean includeGlobalState,
            boolean partial,
            @Nullable JsonObject metadata,
            boolean waits)
            implements Call<SnapshotInfo> {}

    /** A clone lists the blobs of its source, so it copies no data. */
    public record CloneSnapshot(String repository, String source, String name, IndexSelection indices)
            implements Call<SnapshotInfo> {}

    SnapshotCreation(
            ClusterService service,
            NodeCalls nodeCalls,
            Names names,
            Repositories repositories,
            RunningSnapshots running,
            ShardCopier copier,
            GlobalState globalState,
            Clock clock) {
        this.service = service;
        this.names = names;
        this.repositories = repositories;
        this.running = running;
        this.copier = copier;
        this.globalState = globalState;
        this.clock = clock;
        nodeCalls.register(CreateSnapshot.class, Pool.VIRTUAL, this::createOnMaster);
        nodeCalls.register(CloneSnapshot.class, Pool.VIRTUAL, this::cloneOnMaster);
    }

    public SnapshotInfo submit(Call<SnapshotInfo> request, Duration masterTimeout) {
        return service.onMaster(request, masterTimeout);
    }

    private SnapshotInfo createOnMaster(CreateSnapshot request) {
        int metadataBytes = request.metadata() == null ? 0 : JsonText.bytes(request.metadata()).length;
        if (metadataBytes > MAX_METADATA_BYTES) {
            throw LarchException.validation(
                    "metadata must be smaller than " + MAX_METADATA_BYTES + " bytes, but was [" + metadataBytes + "]");
        }
        Repository repository = repositories.open(request.repository());
        ClusterState state = service.state();
        List<IndexMetadata> selected = names.resolver(state, IndexAccess.MONITOR).resolve(request.indices()).stream()
                .map(ResolvedIndex::metadata)
                .toList();
        List<String> included = selected.stream().map(IndexMetadata::name).toList();
        List<String> unavailable = included.stream()
                .filter(name -> !state.routingOf(name).shards().stream()
                        .allMatch(shard -> shard.primary().isAssigned()))
                .toList();
        if (!unavailable.isEmpty() && !request.partial()) {
            throw ErrorCode.SNAPSHOT
                    .error("[" + request.repository() + ":" + request.name() + "] Indices don't have primary shards "
                            + unavailable)
                    .withStatus(503);
        }
        int shards = selected.stream().mapToInt(IndexMetadata::numberOfShards).sum();
        RunningSnapshot snapshot =
                start(repository, request.name(), included, request.includeGlobalState(), shards, request.metadata());
        CompletableFuture<SnapshotInfo> outcome =
                running.inBackground(() -> conduct(repository, snapshot, () -> copyShards(snapshot, selected)));
        return request.waits() ? Futures.await(outcome) : snapshot.info();
    }

    private SnapshotInfo cloneOnMaster(CloneSnapshot request) {
        Repository repository = repositories.open(request.repository());
        SnapshotInfo source = repository.find(request.source());
        if (source == null) {
            throw SnapshotNames.missing(request.repository(), request.source());
        }
        SnapshotContents contents = repository.contents(source.uuid());
        List<String> included = request.indices().among(contents.shards().keySet());
        if (included.isEmpty() || !included.stream().allMatch(contents::isComplete)) {
            throw ErrorCode.SNAPSHOT
                    .error(
                            "[" + request.repository() + ":" + request.name() + "] the indices "
                                    + request.indices().expressions()
                                    + " must match at least one index of the source snapshot, and only such as are complete in it")
                    .withStatus(400);
        }
        RunningSnapshot snapshot =
                start(repository, request.name(), List.of(), source.includesGlobalState(), 0, source.metadata());
        return conduct(repository, snapshot, () -> {
            if (!repository.exists(source.uuid())) {
                throw SnapshotNames.missing(request.repository(), request.source());
            }
            return contents.keeping(included);
        });
    }

    private RunningSnapshot start(
            Repository repository,
            String name,
            List<String> held,
            boolean global,
            int shards,
            @Nullable JsonObject metadata) {
        String repositoryName = repository.settings().name();
        SnapshotNames.check(repositoryName, name);
        repository.settings().requireWritable("create snapshot");
        SnapshotInfo info = new SnapshotInfo(
                name,
                running.newUuid(),
                SnapshotInfo.State.IN_PROGRESS,
                held,
                global,
                clock.millis(),
                0,
                shards,
                List.of(),
                null,
                metadata);
        RunningSnapshot snapshot = running.start(repositoryName, info);
        // Only now, as a namesake is in the repository before it leaves the cluster state.
        try {
            if (repository.find(name) != null) {
                throw SnapshotNames.invalid(repositoryName, name, "snapshot with the same name already exists");
            }
            return snapshot;
        } catch (RuntimeException failure) {
            running.end(info.uuid());
            throw failure;
        }
    }

    private SnapshotInfo conduct(Repository repository, RunningSnapshot snapshot, Supplier<SnapshotContents> work) {
        String uuid = snapshot.info().uuid();
        SnapshotInfo info;
        try {
            info = running.inTurn(repository, uuid, () -> {
                Repository.Pass pass = repository.admit();
                SnapshotContents contents = work.get();
                running.requireWanted(uuid);
                SnapshotInfo finished = snapshot.info().finished(contents, clock.millis());
                repository.commit(pass, finished, contents);
                return finished;
            });
        } catch (RuntimeException failure) {
            LOG.warn("Snapshot {} was not taken: {}", snapshot.label(), failure.getMessage());
            running.fail(snapshot, LarchException.from(failure).reason());
            throw failure;
        }
        running.end(uuid);
        logEnd(snapshot, info);
        return info;
    }

    private static void logEnd(RunningSnapshot snapshot, SnapshotInfo info) {
        String label = LogText.brief(snapshot.label());
        if (info.failures().isEmpty()) {
            LOG.info("Snapshot {} was taken, with {} shards", label, info.totalShards());
        } else {
            LOG.warn(
                    "Snapshot {} is partial: it lacks {} of {} shards, such as {}",
                    label,
                    info.failures().size(),
                    info.totalShards(),
                    LogText.brief(JsonText.text(info.failures().getFirst())));
        }
    }

    private SnapshotContents copyShards(RunningSnapshot snapshot, List<IndexMetadata> selected) {
        Map<String, List<ShardSnapshot>> shards = copier.copyAll(snapshot, selected);
        // The mappings are read last, so that they have every field of the documents that were copied.
        ClusterState state = running.latestState();
        Map<String, IndexMetadata> definitions = new TreeMap<>();
        selected.forEach(index -> definitions.put(
                index.name(), Objects.requireNonNullElse(state.index(index.name(), index.uuid()), index)));
        ClusterState kept = snapshot.info().includesGlobalState() ? globalState.takeFrom(state) : ClusterState.EMPTY;
        return new SnapshotContents(kept.withIndices(definitions, Map.of()), shards);
    }
}
