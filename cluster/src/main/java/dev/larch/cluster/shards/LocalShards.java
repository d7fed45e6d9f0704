package dev.larch.cluster.shards;

import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.disk.DiskThreads;
import dev.larch.cluster.service.AppliedState;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.IndexRouting;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.ShardId;
import dev.larch.index.shard.ShardResources;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The shard copies on this node. It follows the cluster state: opens, closes and deletes them, and updates schemas. */
public final class LocalShards implements AutoCloseable {
    private static final Duration TICK = Duration.ofSeconds(1);

    private static final int DISK_THREADS = 8;

    private final ShardContext context;
    private final Function<CopySlot, Replication> replicationOf;
    private final Map<ShardId, HostedShard> hosted = new ConcurrentHashMap<>();
    private final Future<?> ticks;
    private volatile boolean takingWrites = true;
    private boolean closed;

    public LocalShards(
            DataFolder folder,
            Path configFolder,
            AppliedState applied,
            ClusterService service,
            ThreadPools pools,
            Clock clock,
            Function<CopySlot, Replication> replicationOf) {
        this.context = new ShardContext(
                folder.nodeId(),
                folder,
                service,
                new DiskThreads("shard", DISK_THREADS),
                clock,
                new ShardResources(applied.nodeSettings(), pools, clock),
                new IndexSchemas(configFolder),
                new ConcurrentHashMap<>(),
                new CopyOnWriteArrayList<>());
        this.replicationOf = replicationOf;
        ShardReports.register(service, clock);
        applied.addApplier(this::updateSchemas);
        applied.addListener(this::follow);
        ticks = pools.every(TICK, Pool.VIRTUAL, this::tick);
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
                    follow(new ShardId(index.name(), index.uuid(), shard.number()), shard, before.version() == 0);
                }
            }
        }
        Set<String> uuids = new HashSet<>();
        after.indices().values().forEach(index -> uuids.add(index.uuid()));
        if (before.version() == 0) {
            removeLeftovers(uuids);
        } else if (!before.indices().values().stream().allMatch(index -> uuids.contains(index.uuid()))) {
            context.schemas().retain(uuids);
            hosted.forEach((id, shard) -> {
                if (!uuids.contains(id.indexUuid())) {
                    shard.routingChanged(null);
                }
            });
        }
    }

    private void follow(ShardId id, ShardRouting routing, boolean firstState) {
        String nodeId = context.nodeId();
        boolean involved = hosted.containsKey(id)
                || routing.copyOn(nodeId) != null
                || nodeId.equals(routing.witness())
                || (routing.group() != null && routing.group().voters().contains(nodeId))
                || (firstState && Files.exists(context.folder().shardFolder(id)));
        if (involved) {
            host(id).routingChanged(routing);
        }
    }

    private HostedShard host(ShardId id) {
        return hosted.computeIfAbsent(id, _ -> new HostedShard(id, context, replicationOf, this::forget));
    }

    /** Finishes the deletions that this node slept through, or that a crash cut short. */
    private void removeLeftovers(Set<String> uuids) {
        for (Path folder : context.folder().shardFolders()) {
            String uuid = folder.getName(folder.getNameCount() - 2).toString();
            String number = folder.getName(folder.getNameCount() - 1).toString();
            if (!uuids.contains(uuid) && number.matches("\\d{1,4}")) {
                host(new ShardId("_deleted", uuid, Integer.parseInt(number))).wake();
            }
        }
    }

    private void forget(HostedShard shard) {
        ShardId id = shard.slot().id();
        hosted.remove(id);
        // This succeeds for the last shard of the index, when the folder is empty.
        context.folder().indicesFolder().resolve(id.indexUuid()).toFile().delete();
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
        copies().forEach(copy -> copy.copyLog().awaitRunningCalls());
    }

    boolean isTakingWrites() {
        return takingWrites;
    }

    @Override
    public void close() {
        synchronized (this) {
            closed = true;
        }
        ticks.cancel(false);
        hosted.values().forEach(HostedShard::beginClose);
        try (ExecutorService closing = Executors.newVirtualThreadPerTaskExecutor()) {
            hosted.values().forEach(shard -> closing.execute(shard::close));
        }
        context.disk().close();
    }
}
