package dev.larch.node.dangling;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeAnswer;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.salvage.FolderIndex;
import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.Graveyard;
import dev.larch.cluster.state.IndexKey;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.indices.IndexSettingCatalog;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.Names;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Index folders that the cluster state neither claims nor has a tombstone for: listing, importing and deleting them. */
public final class DanglingIndices {

    private final ClusterService service;
    private final NodeCalls calls;
    private final DataFolder data;
    private final Names names;
    private final Indices indices;
    private final Clock clock;

    /**
     * One dangling index.
     *
     * @param name null if no folder has its definition
     */
    public record Entry(String uuid, @Nullable String name, long creationMillis, List<String> nodeIds) {}

    /** What the nodes have, and why some did not say. */
    public record Listing(List<Entry> entries, int nodes, List<LarchException> failures) {}

    public DanglingIndices(
            ClusterService service, NodeCalls calls, DataFolder data, Names names, Indices indices, Clock clock) {
        this.service = service;
        this.calls = calls;
        this.data = data;
        this.names = names;
        this.indices = indices;
        this.clock = clock;
        calls.register(ListDangling.class, Pool.MANAGEMENT, _ -> listHere());
        calls.register(ReadDangling.class, Pool.MANAGEMENT, this::readHere);
        service.register(ImportDanglingIndex.class, this::applyImport);
        service.register(DeleteDanglingIndex.class, DanglingIndices::applyDelete);
    }

    public Listing list() {
        Set<String> nodes = names.state().nodes().keySet();
        List<NodeAnswer<List<Entry>>> answers = calls.onEach(nodes, new ListDangling());
        Set<String> settled = settledUuids(names.state());
        Map<String, Entry> byUuid = new TreeMap<>();
        List<LarchException> failures = new ArrayList<>();
        for (NodeAnswer<List<Entry>> answer : answers) {
            if (answer.value() == null) {
                failures.add(failureOf(answer));
            } else {
                answer.value().forEach(entry -> byUuid.merge(entry.uuid(), entry, DanglingIndices::merge));
            }
        }
        byUuid.keySet().removeAll(settled);
        return new Listing(List.copyOf(byUuid.values()), nodes.size(), failures);
    }

    private static Entry merge(Entry first, Entry second) {
        Entry named = first.name() == null ? second : first;
        List<String> nodeIds = Stream.concat(first.nodeIds().stream(), second.nodeIds().stream())
                .toList();
        return new Entry(named.uuid(), named.name(), named.creationMillis(), nodeIds);
    }

    private static LarchException failureOf(NodeAnswer<?> answer) {
        return ErrorCode.FAILED_NODE
                .error("Failed node [" + answer.nodeId() + "]", Objects.requireNonNull(answer.failure()))
                .with("node_id", answer.nodeId());
    }

    /** The folders are listed before the state is read, so an index that is being created is not among them. */
    private List<Entry> listHere() {

        List<String> uuids = DurableFiles.list(data.indicesFolder());
        Set<String> settled = settledUuids(names.state());
        List<Entry> entries = new ArrayList<>();
        for (String uuid : uuids) {
            if (!settled.contains(uuid) && !data.shardNumbers(uuid).isEmpty()) {
                IndexMetadata index = FolderIndex.definitionIn(data, uuid);
                entries.add(new Entry(
                        uuid,
                        index == null ? null : index.name(),
                        index == null ? -1 : index.creationDate(),
                        List.of(data.nodeId())));
            }
        }
        return entries;
    }

    private static Set<String> settledUuids(ClusterState state) {
        Set<String> uuids = new HashSet<>(Graveyard.uuids(state));
        state.indices().values().forEach(index -> uuids.add(index.uuid()));
        return uuids;
    }

    /** Every node must answer, since one that is silent may have the best copy. */
    private Entry find(String uuid, boolean acceptDataLoss) {
        Listing listing = list();
        if (!listing.failures().isEmpty()) {
            throw listing.failures().getFirst();
        }
        Entry found = listing.entries().stream()
                .filter(entry -> entry.uuid().equals(uuid))
                .findFirst()
                .orElseThrow(() -> notFound(uuid));
        if (!acceptDataLoss) {
            throw LarchException.illegalArgument("accept_data_loss must be set to true");
        }
        return found;
    }

    private static LarchException notFound(String uuid) {
        return LarchException.illegalArgument("No dangling index found for UUID [" + uuid + "]");
    }

    /** Adds the index to the cluster, and returns whether every node has applied that. Its shards start afterwards. */
    public boolean importIndex(String uuid, boolean acceptDataLoss, ChangeTimeouts timeouts) {
        Entry entry = find(uuid, acceptDataLoss);
        Map<String, FolderIndex> folders = new TreeMap<>();
        for (NodeAnswer<FolderIndex> answer : calls.onEach(entry.nodeIds(), new ReadDangling(uuid))) {
            if (answer.value() == null) {
                throw failureOf(answer);
            }
            folders.put(answer.nodeId(), answer.value());
        }
        IndexMetadata newest = folders.values().stream()
                .flatMap(folder -> Stream.ofNullable(folder.definition()))
                .max(Comparator.comparingLong(IndexMetadata::mappingVersion).thenComparingLong(IndexMetadata::version))
                .orElseThrow(() -> LarchException.illegalArgument("the dangling index [" + uuid
                        + "] cannot be imported: no node has a readable file [definition] in its folder"));
        IndexMetadata index = newest.withSettings(newest.settings().with(IndexSettingCatalog.UUID, uuid));
        names.guard().require(index.name(), IndexAccess.METADATA_WRITE);
        // Fails now, and not on each shard, if a file that the settings name is missing.
        indices.pendingSchemaOf(index);
        return service.change(new ImportDanglingIndex(index, folders), timeouts);
    }

    private FolderIndex readHere(ReadDangling call) {
        if (listHere().stream().noneMatch(entry -> entry.uuid().equals(call.uuid()))) {
            throw notFound(call.uuid());
        }
        return FolderIndex.read(data, call.uuid());
    }

    private ClusterState applyImport(ImportDanglingIndex change, ClusterState state) {
        IndexMetadata index = change.index();
        if (IndexKey.of(index).existsIn(state)) {
            return state;
        }
        if (Graveyard.has(state, index.uuid())) {
            throw notFound(index.uuid());
        }
        Unassigned.Reason reason = Unassigned.Reason.DANGLING_INDEX_IMPORTED;
        ClusterState changed = indices.creation().add(state, index, RecoverySource.EXISTING, reason);
        for (int number = 0; number < index.numberOfShards(); number++) {
            ShardRouting shard = ImportedShards.routing(number, change.folders(), state, clock.millis());
            changed = changed.withShard(index.name(), shard);
        }
        return changed;
    }

    /** Gives the index a tombstone, on which every node erases its files, also one that is away now. */
    public boolean delete(String uuid, boolean acceptDataLoss, ChangeTimeouts timeouts) {
        Entry entry = find(uuid, acceptDataLoss);
        String name = Objects.requireNonNullElse(entry.name(), uuid);
        names.guard().require(name, IndexAccess.DELETE);
        return service.change(new DeleteDanglingIndex(new IndexKey(name, uuid)), timeouts);
    }

    private static ClusterState applyDelete(DeleteDanglingIndex change, ClusterState state) {
        String uuid = change.index().uuid();
        if (Graveyard.has(state, uuid)) {
            return state;
        }
        if (settledUuids(state).contains(uuid)) {
            throw notFound(uuid);
        }
        return Graveyard.bury(state, change.index());
    }

    private record ListDangling() implements Call<List<Entry>> {}

    private record ReadDangling(String uuid) implements Call<FolderIndex> {}

    private record ImportDanglingIndex(IndexMetadata index, Map<String, FolderIndex> folders) {}

    private record DeleteDanglingIndex(IndexKey index) {}
}
