package dev.larch.cluster.shards;

import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.disk.DiskThreads;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.log.LocalLogs;
import dev.larch.cluster.service.AppliedState;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.Graveyard;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.IndexRouting;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.indexing.ShardResources;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadFactory;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The shard copies on this node. It follows the cluster state: opens, closes and deletes them, and updates schemas. */
public final class LocalShards implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LocalShards.class);
    private static final Duration TICK = Duration.ofSeconds(1);

    private static final Duration SCRUB_INTERVAL = Duration.ofSeconds(5);
    private static final int DISK_THREADS = 8;

    private final ShardContext context;
    private final Function<CopySlot, Replication> replicationOf;
    private final Map<ShardId, HostedShard> hosted = new ConcurrentHashMap<>();
    private final CopyRecords records;
    private final List<Future<?>> timers;
    private volatile boolean takingWrites = true;
    private boolean closed;

    public LocalShards(
            DataFolder folder,
            Path configFolder,
            AppliedState applied,
            ClusterService service,
            ThreadPools pools,
            LocalLogs logs,
            Clock clock,
            Function<CopySlot, Replication> replicationOf) {
        this.context = new ShardContext(
                folder.nodeId(),
                folder,
                new IndexFolders(folder),
                service,
                new DiskThreads(pools.scheduler(), "shard", DISK_THREADS),
                logs,
                pools.scheduler(),
                clock,
                new ShardResources(applied.nodeSettings(), pools, clock),
                new IndexSchemas(configFolder),
                new ConcurrentHashMap<>(),
                new CopyOnWriteArrayList<>());
        this.replicationOf = replicationOf;
        ShardReports.register(service, clock);
        applied.addApplier(this::updateSchemas);
        applied.addListener(this::follow);
        records = new CopyRecords(context);
        Scrubber scrubber = new Scrubber(context);
        timers = List.of(
                pools.every(TICK, Pool.VIRTUAL, this::tick),
                pools.every(TICK, Pool.VIRTUAL, () -> records.update(slots())),
                pools.every(SCRUB_INTERVAL, Pool.VIRTUAL, () -> scrubber.run(slots())));
    }

    /** The schema of this version of the index or a newer one, whether or not the node has a copy of it. */
    public IndexSchema schema(IndexMetadata index) {
        return context.schemas().of(index).schema();
    }

    /** The open copies, also those that are still catching up. */
    public List<ShardCopy> copies() {
        List<ShardCopy> copies = new ArrayList<>();
        for (HostedShard shard : hosted.values()) {
            ShardCopy copy = shard.slot().copy();
            if (copy != null && exists(copy.id())) {
                copies.add(copy);
            }
        }
        return copies;
    }

    public @Nullable ShardCopy copy(ShardId id) {
        HostedShard shard = hosted.get(id);
        return shard == null ? null : shard.slot().copy();
    }

    /** The copy if it has caught up and the routing has it on this node. */
    @Nullable
    ShardCopy servingCopy(ShardId id) {
        HostedShard shard = hosted.get(id);
        ShardRouting routing = routing(context.service().state(), id);
        CopyRouting copy = routing == null ? null : routing.copyOn(context.nodeId());
        return shard != null && copy != null && shard.isReadyAs(copy)
                ? shard.slot().copy()
                : null;
    }

    /** The running or last recovery of each copy. */
    public List<CopyRecovery> recoveries() {
        List<CopyRecovery> recoveries = new ArrayList<>();
        for (HostedShard shard : hosted.values()) {
            CopyRecovery recovery = shard.slot().recovery();
            if (recovery != null && exists(recovery.shard())) {
                recoveries.add(recovery);
            }
        }
        return recoveries;
    }

    /** Whether this node has files of the shard, open or not. */
    public boolean hasFiles(ShardId id) {
        return Files.exists(Shard.indexFolder(context.folder().shardFolder(id)));
    }

    public ShardResources resources() {
        return context.resources();
    }

    public void setFiller(RecoverySource.Kind kind, PrimaryFiller filler) {
        context.fillers().put(kind, filler);
    }

    /** The listener runs just before a copy closes, to let go of its readers. */
    public void addCloseListener(Consumer<ShardId> listener) {
        context.closeListeners().add(listener);
    }

    private boolean exists(ShardId id) {
        return context.service().state().index(id.indexName(), id.indexUuid()) != null;
    }

    private void updateSchemas(ClusterState before, ClusterState after) {
        for (IndexMetadata index : after.indices().values()) {
            IndexMetadata last = before.index(index.name(), index.uuid());
            if (last != null && last.closed() && !index.closed()) {
                context.schemas().forget(index.uuid());
            }
            if (last != null
                    && (last.settingsVersion() != index.settingsVersion()
                            || last.mappingVersion() != index.mappingVersion())) {
                for (int number = 0; number < index.numberOfShards(); number++) {
                    HostedShard shard = hosted.get(new ShardId(index.name(), index.uuid(), number));
                    if (shard != null) {
                        shard.slot().updateSchema(index);
                    }
                }
            }
        }
    }

    private synchronized void follow(ClusterState before, ClusterState after) {
        if (closed) {
            return;
        }
        boolean nodesChanged = !before.nodes().equals(after.nodes());
        for (IndexMetadata index : after.indices().values()) {
            IndexRouting routing = after.routingOf(index.name());
            IndexRouting last =
                    before.index(index.name(), index.uuid()) == null ? null : before.routingOf(index.name());
            for (ShardRouting shard : routing == last && !nodesChanged ? List.<ShardRouting>of() : routing.shards()) {
                if (last == null || nodesChanged || !shard.equals(last.shard(shard.number()))) {
                    follow(new ShardId(index.name(), index.uuid(), shard.number()), shard, last == null);
                }
            }
        }
        Set<String> uuids = new HashSet<>();
        after.indices().values().forEach(index -> uuids.add(index.uuid()));
        if (before.version() == 0) {
            reviewFolders(after, uuids);
        } else {
            Graveyard.added(before, after).forEach(this::erase);
        }
        if (!before.indices().values().stream().allMatch(index -> uuids.contains(index.uuid()))) {
            context.schemas().retain(uuids);
            hosted.forEach((id, shard) -> {
                if (!uuids.contains(id.indexUuid()) && !shard.isDeleted()) {
                    shard.routingChanged(null);
                }
            });
        }
    }

    private void follow(ShardId id, ShardRouting routing, boolean newIndex) {
        String nodeId = context.nodeId();
        boolean involved = hosted.containsKey(id)
                || routing.copyOn(nodeId) != null
                || nodeId.equals(routing.witness())
                || (routing.group() != null && routing.group().voters().contains(nodeId))
                || (newIndex && Files.exists(context.folder().shardFolder(id)));
        if (involved) {
            host(id).routingChanged(routing);
        }
    }

    private HostedShard host(ShardId id) {
        return hosted.computeIfAbsent(id, _ -> new HostedShard(id, context, replicationOf, this::forget));
    }

    /** Finishes the deletions that this node slept through or that a crash cut short, and tells of what dangles. */
    private void reviewFolders(ClusterState state, Set<String> uuids) {
        DataFolder folder = context.folder();
        Map<String, Set<Integer>> marked = folder.markedShards();
        Set<String> unclaimed = new HashSet<>(DurableFiles.list(folder.indicesFolder()));
        unclaimed.addAll(marked.keySet());
        unclaimed.removeAll(uuids);
        for (String uuid : unclaimed) {
            if (Graveyard.has(state, uuid)) {
                marked.getOrDefault(uuid, Set.of())
                        .forEach(number -> DurableFiles.delete(folder.shardMark(deletedShard(uuid, number))));
                erase(uuid);
            } else if (!folder.shardNumbers(uuid).isEmpty()) {
                LOG.warn(
                        "No index of the cluster claims [{}]; it is kept, and GET /_dangling lists it",
                        folder.indicesFolder().resolve(uuid));
            }
        }
    }

    /** Erases the files of an index that has a tombstone. */
    private void erase(String uuid) {
        List<HostedShard> shards = hosted.values().stream()
                .filter(shard -> shard.slot().id().indexUuid().equals(uuid))
                .toList();
        if (shards.isEmpty()) {
            shards = context.folder().shardNumbers(uuid).stream()
                    .map(number -> host(deletedShard(uuid, number)))
                    .toList();
        }
        shards.forEach(HostedShard::indexDeleted);
        if (shards.isEmpty()) {
            context.disk().executor().execute(() -> context.indexFolders().removeIfVacant(uuid));
        }
    }

    private static ShardId deletedShard(String uuid, int number) {
        return new ShardId("_deleted", uuid, number);
    }

    private void forget(HostedShard shard) {
        ShardId id = shard.slot().id();
        hosted.remove(id);
        if (shard.isDeleted()) {
            context.disk().run(() -> context.indexFolders().removeIfVacant(id.indexUuid()));
        }
    }

    private List<CopySlot> slots() {
        return hosted.values().stream().map(HostedShard::slot).toList();
    }

    private void tick() {
        hosted.values().stream().filter(HostedShard::needsTicks).forEach(HostedShard::wake);
    }

    private static @Nullable ShardRouting routing(ClusterState state, ShardId id) {
        return state.shard(id.indexName(), id.indexUuid(), id.number());
    }

    /** Turns new calls to primaries away, and gives those that are running a moment to finish. */
    public void stopTakingWrites() {
        takingWrites = false;
        copies().forEach(copy -> copy.copyLog().awaitRunningCalls(context.scheduler()));
    }

    boolean isTakingWrites() {
        return takingWrites;
    }

    @Override
    public void close() {
        synchronized (this) {
            closed = true;
        }
        timers.forEach(timer -> timer.cancel(false));
        hosted.values().forEach(HostedShard::beginClose);
        records.storeDefinitions(slots());
        ThreadFactory threads = context.scheduler().virtualThreads("shard");
        CompletableFuture<?>[] closing = hosted.values().stream()
                .map(shard -> CompletableFuture.runAsync(
                        shard::close, work -> threads.newThread(work).start()))
                .toArray(CompletableFuture<?>[]::new);
        CompletableFuture.allOf(closing).join();
    }
}
