package dev.larch.node.snapshots;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.index.shard.commit.HeldCommit;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.repository.RunningSnapshot;
import dev.larch.node.repository.ShardSnapshot;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;

/** Copies one commit of a primary into a repository, while writes go on. */
final class ShardCopier {
    /** Copying waits for disks, and more at once would only hold more commits. */
    private static final int SHARDS_AT_ONCE = 2;

    private static final int ATTEMPTS = 3;
    private static final Duration PRIMARY_WAIT = Duration.ofSeconds(10);

    private final ClusterService service;
    private final ShardCalls shardCalls;
    private final ThreadPools pools;
    private final RunningSnapshots running;
    private final ShardUpload upload;
    private final Clock clock;
    private final Semaphore turns = new Semaphore(SHARDS_AT_ONCE, true);
    private final Map<String, Map<ShardId, ShardProgress>> progressBySnapshot = new ConcurrentHashMap<>();

    ShardCopier(
            ClusterService service,
            NodeCalls nodeCalls,
            ShardCalls shardCalls,
            ThreadPools pools,
            RunningSnapshots running,
            ShardUpload upload,
            Clock clock) {
        this.service = service;
        this.shardCalls = shardCalls;
        this.pools = pools;
        this.running = running;
        this.upload = upload;
        this.clock = clock;
        shardCalls.register(CopyShard.class, Pool.VIRTUAL, this::copyHere);
        nodeCalls.register(
                ReadProgress.class,
                Pool.VIRTUAL,
                call -> Map.copyOf(progressBySnapshot.getOrDefault(call.snapshot(), Map.of())));
        service.addListener((_, state) -> progressBySnapshot.keySet().retainAll(RunningSnapshot.SECTION.keys(state)));
    }

    /** Copies all shards of the indices side by side, and returns them by index name, in order of number. */
    Map<String, List<ShardSnapshot>> copyAll(RunningSnapshot snapshot, List<IndexMetadata> indices) {
        Map<String, List<CompletableFuture<ShardSnapshot>>> copying = new TreeMap<>();
        for (IndexMetadata index : indices) {
            copying.put(
                    index.name(),
                    ResolvedIndex.shardsOf(index).stream()
                            .map(shard -> pools.submit(Pool.VIRTUAL, () -> copy(snapshot, shard)))
                            .toList());
        }
        Map<String, List<ShardSnapshot>> shards = new TreeMap<>();
        copying.forEach((name, futures) ->
                shards.put(name, futures.stream().map(Futures::await).toList()));
        return shards;
    }

    /** Has the primary copy itself, wherever it is. If it moves or fails meanwhile, its successor starts again. */
    private ShardSnapshot copy(RunningSnapshot snapshot, ShardId shard) {
        String uuid = snapshot.info().uuid();
        String reason = "primary shard is not allocated";
        for (int attempt = 0; attempt < ATTEMPTS && running.isWanted(uuid); attempt++) {
            ShardRouting routing = service.state().shard(shard.indexName(), shard.indexUuid(), shard.number());
            if (routing == null || !routing.primary().isAssigned()) {
                break;
            }
            try {
                return shardCalls.onPrimary(shard, new CopyShard(snapshot.repository(), uuid), PRIMARY_WAIT);
            } catch (LarchException failure) {
                reason = failure.reason();
            }
        }
        return ShardSnapshot.failed(reason, clock.millis());
    }

    private ShardSnapshot copyHere(CopyShard call, ShardCopy copy) {
        turns.acquireUninterruptibly();
        try {
            running.requireWanted(call.snapshot());
            copy.awaitLatest();
            pools.call(Pool.MANAGEMENT, () -> {
                copy.flush();
                return true;
            });
            try (HeldCommit commit = copy.shard().holdCommit()) {
                Map<ShardId, ShardProgress> progress =
                        progressBySnapshot.computeIfAbsent(call.snapshot(), _ -> new ConcurrentHashMap<>());
                return upload.run(
                        call.repository(), copy.id(), commit, progress, () -> running.requireWanted(call.snapshot()));
            }
        } catch (IOException failure) {
            throw ErrorCode.SNAPSHOT.error("cannot copy shard " + copy.id() + ": " + failure, failure);
        } finally {
            turns.release();
        }
    }

    private record CopyShard(String repository, String snapshot) implements Call<ShardSnapshot> {}

    /** Asks a node for the shards of a running snapshot that it has begun. */
    record ReadProgress(String snapshot) implements Call<Map<ShardId, ShardProgress>> {}
}
