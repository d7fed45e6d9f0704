package dev.larch.node.snapshots;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.SectionCatalog;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.LogText;
import dev.larch.common.text.Uuids;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.core.NodeCore;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.snapshots.repository.RepositoryFolder;
import dev.larch.node.snapshots.repository.RepositoryLock;
import dev.larch.node.snapshots.repository.ShardSnapshot;
import dev.larch.node.snapshots.repository.SnapshotContents;
import dev.larch.node.snapshots.repository.SnapshotInfo;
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

    private final NodeCore core;
    private final Indices indices;
    private final SectionCatalog sections;
    private final Repositories repositories;
    private final RunningSnapshots running;
    private final ShardCopier copier;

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
            NodeCore core,
            Indices indices,
            Repositories repositories,
            RunningSnapshots running,
            ShardCopier copier,
            SectionCatalog sections) {
        this.sections = sections;
        this.core = core;
        this.indices = indices;
        this.repositories = repositories;
        this.running = running;
        this.copier = copier;
        core.cluster().nodeCalls().register(CreateSnapshot.class, Pool.VIRTUAL, this::createOnMaster);
        core.cluster().nodeCalls().register(CloneSnapshot.class, Pool.VIRTUAL, this::cloneOnMaster);
    }

    public SnapshotInfo submit(Call<SnapshotInfo> request, Duration masterTimeout) {
        return core.cluster().service().onMaster(request, masterTimeout);
    }

    private SnapshotInfo createOnMaster(CreateSnapshot request) {
        int metadataBytes = request.metadata() == null ? 0 : JsonText.bytes(request.metadata()).length;
        if (metadataBytes > MAX_METADATA_BYTES) {
            throw LarchException.validation(
                    "metadata must be smaller than " + MAX_METADATA_BYTES + " bytes, but was [" + metadataBytes + "]");
        }
        RepositoryFolder folder = repositories.open(request.repository());
        ClusterState state = core.state();
        List<IndexMetadata> selected = indices.resolver(state, IndexAccess.MONITOR).resolve(request.indices()).stream()
                .map(ResolvedIndex::metadata)
                .toList();
        List<String> names = selected.stream().map(IndexMetadata::name).toList();
        List<String> unavailable = names.stream()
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
                start(folder, request.name(), names, request.includeGlobalState(), shards, request.metadata());
        // It goes on as the node's own work, whether or not the client stays.
        CompletableFuture<SnapshotInfo> outcome = CompletableFuture.supplyAsync(
                () -> RequestScope.ofNode().call(() -> conduct(folder, snapshot, () -> copyShards(snapshot, selected))),
                core.pools().executor(Pool.VIRTUAL));
        return request.waits() ? Futures.await(outcome) : snapshot.info();
    }

    private SnapshotInfo cloneOnMaster(CloneSnapshot request) {
        RepositoryFolder folder = repositories.open(request.repository());
        SnapshotInfo source = folder.find(request.source());
        if (source == null) {
            throw SnapshotNames.missing(request.repository(), request.source());
        }
        SnapshotContents contents = folder.contents(source.uuid());
        List<String> names = request.indices().among(contents.shards().keySet());
        if (names.isEmpty() || !names.stream().allMatch(contents::isComplete)) {
            throw ErrorCode.SNAPSHOT
                    .error(
                            "[" + request.repository() + ":" + request.name() + "] the indices "
                                    + request.indices().expressions()
                                    + " must match at least one index of the source snapshot, and only such as are complete in it")
                    .withStatus(400);
        }
        RunningSnapshot snapshot =
                start(folder, request.name(), List.of(), source.includesGlobalState(), 0, source.metadata());
        return conduct(folder, snapshot, () -> {
            if (!folder.exists(source.uuid())) {
                throw SnapshotNames.missing(request.repository(), request.source());
            }
            return contents.keeping(names);
        });
    }

    private RunningSnapshot start(
            RepositoryFolder folder,
            String name,
            List<String> held,
            boolean global,
            int shards,
            @Nullable JsonObject metadata) {
        String repository = folder.settings().name();
        SnapshotNames.check(repository, name);
        folder.settings().requireWritable("create snapshot");
        SnapshotInfo info = new SnapshotInfo(
                name,
                Uuids.random(),
                SnapshotInfo.State.IN_PROGRESS,
                held,
                global,
                core.clock().millis(),
                0,
                shards,
                List.of(),
                null,
                metadata);
        RunningSnapshot snapshot = running.start(repository, info);
        // Only now, as a namesake is in the repository before it leaves the cluster state.
        try {
            if (folder.find(name) != null) {
                throw SnapshotNames.invalid(repository, name, "snapshot with the same name already exists");
            }
            return snapshot;
        } catch (RuntimeException failure) {
            running.end(info.uuid());
            throw failure;
        }
    }

    private SnapshotInfo conduct(RepositoryFolder folder, RunningSnapshot snapshot, Supplier<SnapshotContents> work) {
        String uuid = snapshot.info().uuid();
        SnapshotInfo info;
        try (RepositoryLock _ = RepositoryLock.acquire(folder.settings(), true, () -> running.requireWanted(uuid))) {
            SnapshotContents contents = work.get();
            running.requireWanted(uuid);
            info = snapshot.info().finished(contents, core.clock().millis());
            folder.commit(info, contents);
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
        Map<String, List<CompletableFuture<ShardSnapshot>>> copying = new TreeMap<>();
        for (IndexMetadata index : selected) {
            copying.put(
                    index.name(),
                    ResolvedIndex.shardsOf(index).stream()
                            .map(shard -> core.pools().submit(Pool.VIRTUAL, () -> copier.copy(snapshot, shard)))
                            .toList());
        }
        Map<String, List<ShardSnapshot>> shards = new TreeMap<>();
        copying.forEach((name, futures) ->
                shards.put(name, futures.stream().map(Futures::await).toList()));
        // The mappings are read last, so that they have every field of the documents that were copied.
        ClusterState state = running.latestState();
        Map<String, IndexMetadata> definitions = new TreeMap<>();
        selected.forEach(index -> definitions.put(
                index.name(), Objects.requireNonNullElse(state.index(index.name(), index.uuid()), index)));
        ClusterState kept = snapshot.info().includesGlobalState() ? globalPart(state) : ClusterState.EMPTY;
        return new SnapshotContents(kept.withIndices(definitions, Map.of()), shards);
    }

    private ClusterState globalPart(ClusterState state) {
        Settings persistent = core.catalog().withoutSecrets(state.persistentSettings());
        return sections.copySnapshotSections(state, ClusterState.EMPTY.withSettings(persistent, Settings.EMPTY));
    }
}
