package dev.larch.node.snapshots;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexKey;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.StateDiff;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.RandomIds;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.json.JsonObject;
import dev.larch.node.access.Block;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.indices.IndexSettingCatalog;
import dev.larch.node.indices.IndexStates;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.NameTable;
import dev.larch.node.names.Named;
import dev.larch.node.names.Names;
import dev.larch.node.repository.Repository;
import dev.larch.node.repository.ShardSnapshot;
import dev.larch.node.repository.SnapshotContents;
import dev.larch.node.repository.SnapshotInfo;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Restores indices and the global state. One change of the cluster state creates all the indices; their primaries then
 * fill themselves wherever placement puts them, so a restore survives the loss of the master.
 */
public final class Restores {
    private final ClusterService service;
    private final Names names;
    private final Indices indices;
    private final Repositories repositories;
    private final GlobalState globalState;
    private final RandomGenerator random;

    Restores(
            ClusterService service,
            NodeCalls nodeCalls,
            Names names,
            Indices indices,
            Repositories repositories,
            GlobalState globalState,
            RandomGenerator random) {
        this.service = service;
        this.names = names;
        this.indices = indices;
        this.repositories = repositories;
        this.globalState = globalState;
        this.random = random;
        nodeCalls.register(RestoreRequest.class, Pool.VIRTUAL, this::startOnMaster);
        service.register(RestoreSnapshot.class, this::apply);
    }

    /** Returns the new indices once they exist. */
    public List<IndexKey> start(RestoreRequest request, Duration masterTimeout) {
        List<IndexKey> restored = service.onMaster(request, masterTimeout);
        // This node may be a moment behind the master.
        service.await(state -> restored.stream().allMatch(key -> key.existsIn(state)), masterTimeout);
        return restored;
    }

    /** Waits until each primary has started or failed for good, and returns the {@code shards} of the reply. */
    public JsonObject await(List<IndexKey> restored) {
        Function<ClusterState, Stream<ShardRouting>> shards = state -> restored.stream()
                .filter(key -> key.existsIn(state))
                .flatMap(key -> state.routingOf(key.name()).shards().stream());
        ClusterState done = null;
        while (done == null) {
            RequestScope.current().cancellation().throwIfCancelled();
            done = service.await(
                    state -> shards.apply(state).noneMatch(RestoreSource::isUnderWay), Duration.ofSeconds(1));
        }
        long total = shards.apply(done).count();
        long failed = shards.apply(done)
                .filter(shard -> shard.source().kind() == RecoverySource.Kind.SNAPSHOT)
                .count();
        return JsonObject.of("total", total).with("failed", failed).with("successful", total - failed);
    }

    private List<IndexKey> startOnMaster(RestoreRequest request) {
        Repository repository = repositories.open(request.repository());
        SnapshotInfo info = repository.find(request.snapshot());
        if (info == null) {
            throw request.refused("snapshot does not exist").withStatus(404);
        }
        if (info.state() == SnapshotInfo.State.FAILED) {
            throw request.refused("unsupported snapshot state [FAILED]");
        }
        SnapshotContents contents = repository.contents(info.uuid());
        Map<String, RestoredIndex> byName = new TreeMap<>();
        for (String name : request.indices().among(contents.shards().keySet())) {
            RestoredIndex restored = plan(request, info, contents, name);
            RestoredIndex other = byName.put(restored.index().name(), restored);
            if (other != null) {
                throw request.refused(
                        "indices [" + name + "] and [" + other.source().index() + "] are renamed into the same index ["
                                + restored.index().name() + "]");
            }
        }
        boolean global = request.includeGlobalState() && info.includesGlobalState();
        StateDiff stored = global ? StateDiff.whole(contents.keeping(List.of()).state()) : null;
        service.submit(
                new RestoreSnapshot(request, List.copyOf(byName.values()), stored), ClusterService.DEFAULT_TIMEOUT);
        return byName.values().stream()
                .map(restored -> IndexKey.of(restored.index()))
                .toList();
    }

    private RestoredIndex plan(RestoreRequest request, SnapshotInfo info, SnapshotContents contents, String name) {
        if (!contents.isComplete(name) && !request.partial()) {
            throw request.refused("index [" + name + "] wasn't fully snapshotted - cannot restore");
        }
        IndexMetadata stored = contents.state().requireIndex(name);
        IndexKey key = new IndexKey(request.newName(name), RandomIds.next(random));
        names.guard().require(key.name(), IndexAccess.METADATA_WRITE);
        IndexMetadata index = stored.renamed(key)
                .withSettings(request.newSettings(stored).with(IndexSettingCatalog.UUID, key.uuid()))
                .withAliases(request.includeAliases() ? stored.aliases() : Map.of())
                .withClosed(false);
        // Fails now, and not on each shard, if the settings do not fit the mapping or a file that they name is missing.
        indices.pendingSchemaOf(index);
        List<ShardSnapshot> shards = contents.shardsOf(name);
        Set<Integer> lacking = IntStream.range(0, shards.size())
                .filter(number -> shards.get(number).failure() != null)
                .boxed()
                .collect(Collectors.toSet());
        return new RestoredIndex(
                index, new RestoreSource(request.repository(), info.name(), info.uuid(), name), lacking);
    }

    private ClusterState apply(RestoreSnapshot change, ClusterState state) {
        Block.checkCluster(state, IndexAccess.METADATA_WRITE);
        ClusterState changed = state;
        for (RestoredIndex restored : change.indices()) {
            if (!IndexKey.of(restored.index()).existsIn(state)) {
                changed = add(changed, restored, change.request());
            }
        }
        return change.globalState() == null
                ? changed
                : globalState.restoreInto(changed, change.globalState().applyTo(ClusterState.EMPTY));
    }

    private ClusterState add(ClusterState state, RestoredIndex restored, RestoreRequest request) {
        IndexMetadata index = restored.index();
        IndexMetadata replaced = switch (new NameTable(state).find(index.name())) {
            case Named.Index existing -> existing.metadata();
            case Named.Alias _ -> null;
            case null -> null;
        };
        if (replaced != null && !replaced.closed()) {
            throw request.refused(
                    "cannot restore index [" + index.name()
                            + "] because an open index with same name already exists in the cluster."
                            + " Either close or delete the existing index or restore the index under a different name by providing a rename pattern and replacement name");
        }
        if (replaced != null && !restored.lackingShards().isEmpty()) {
            throw request.refused(
                    "cannot restore partial index [" + index.name() + "] because such index already exists");
        }
        if (replaced != null && replaced.numberOfShards() != index.numberOfShards()) {
            throw request.refused("cannot restore index [" + index.name() + "] with [" + replaced.numberOfShards()
                    + "] shards from a snapshot of index [" + restored.source().index() + "] with ["
                    + index.numberOfShards() + "] shards");
        }
        ClusterState changed = indices.creation()
                .add(
                        replaced == null ? state : IndexStates.without(state, List.of(IndexKey.of(replaced))),
                        replaced == null || request.includeAliases() ? index : index.withAliases(replaced.aliases()),
                        restored.source().toRecoverySource(),
                        replaced == null
                                ? Unassigned.Reason.NEW_INDEX_RESTORED
                                : Unassigned.Reason.EXISTING_INDEX_RESTORED);
        for (int number : restored.lackingShards()) {
            changed = changed.withShard(
                    index.name(), changed.routingOf(index.name()).shard(number).withSource(RecoverySource.EMPTY));
        }
        return changed;
    }

    private record RestoredIndex(IndexMetadata index, RestoreSource source, Set<Integer> lackingShards) {}

    private record RestoreSnapshot(
            RestoreRequest request,
            List<RestoredIndex> indices,
            @Nullable StateDiff globalState) {}
}
