package dev.larch.node.snapshots;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.index.shard.commit.HeldCommit;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.core.NodeCore;
import dev.larch.node.indices.SnapshotHolds;
import dev.larch.node.snapshots.repository.BlobTransfer;
import dev.larch.node.snapshots.repository.RepositoryFolder;
import dev.larch.node.snapshots.repository.ShardSnapshot;
import dev.larch.node.snapshots.repository.StoredFile;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;

/** Copies one commit of a primary into a repository, while writes go on. */
final class ShardCopier {
    /** Copying waits for disks, and more at once would only hold more commits. */
    private static final int SHARDS_AT_ONCE = 2;

    private static final int ATTEMPTS = 3;
    private static final Duration PRIMARY_WAIT = Duration.ofSeconds(10);

    private final NodeCore core;
    private final Repositories repositories;
    private final RunningSnapshots running;
    private final Throttles throttles;
    private final Semaphore turns = new Semaphore(SHARDS_AT_ONCE, true);
    private final Map<String, Map<ShardId, ShardProgress>> progressBySnapshot = new ConcurrentHashMap<>();

    ShardCopier(NodeCore core, Repositories repositories, RunningSnapshots running, Throttles throttles) {
        this.core = core;
        this.repositories = repositories;
        this.running = running;
        this.throttles = throttles;
        core.cluster().shardCalls().register(CopyShard.class, Pool.VIRTUAL, this::copyHere);
        core.cluster()
                .nodeCalls()
                .register(
                        ReadProgress.class,
                        Pool.VIRTUAL,
                        call -> Map.copyOf(progressBySnapshot.getOrDefault(call.snapshot(), Map.of())));
        core.cluster()
                .service()
                .addListener((_, state) -> progressBySnapshot
                        .keySet()
                        .retainAll(state.section(SnapshotHolds.SECTION).keySet()));
    }

    /** Has the primary copy itself, wherever it is. If it moves or fails meanwhile, its successor starts again. */
    ShardSnapshot copy(RunningSnapshot snapshot, ShardId shard) {
        String uuid = snapshot.info().uuid();
        String reason = "primary shard is not allocated";
        for (int attempt = 0; attempt < ATTEMPTS && running.isWanted(uuid); attempt++) {
            ShardRouting routing = core.state().shard(shard.indexName(), shard.indexUuid(), shard.number());
            if (routing == null || !routing.primary().isAssigned()) {
                break;
            }
            try {
                return core.cluster()
                        .shardCalls()
                        .onPrimary(shard, new CopyShard(snapshot.repository(), uuid), PRIMARY_WAIT);
            } catch (LarchException failure) {
                reason = failure.reason();
            }
        }
        return ShardSnapshot.failed(reason, core.clock().millis());
    }

    private ShardSnapshot copyHere(CopyShard call, ShardCopy copy) {
        turns.acquireUninterruptibly();
        try {
            running.requireWanted(call.snapshot());
            copy.awaitLatest();
            core.pools().call(Pool.MANAGEMENT, () -> {
                copy.flush();
                return true;
            });
            try (HeldCommit commit = copy.shard().holdCommit()) {
                return store(call, copy.id(), commit);
            }
        } catch (IOException failure) {
            throw ErrorCode.SNAPSHOT.error("cannot copy shard " + copy.id() + ": " + failure, failure);
        } finally {
            turns.release();
        }
    }

    private ShardSnapshot store(CopyShard call, ShardId shard, HeldCommit commit) throws IOException {
        RepositoryFolder folder = repositories.openForShard(call.repository());
        long start = core.clock().millis();
        List<StoredFile> files = new ArrayList<>();
        for (String name : commit.files()) {
            try (IndexInput input = commit.directory().openInput(name, IOContext.READONCE)) {
                files.add(StoredFile.identify(
                        shard, name, input, folder.settings().partBytes()));
            }
        }
        List<StoredFile> missing = files.stream()
                .filter(file -> !BlobTransfer.isStored(folder, file))
                .toList();
        long missingBytes = missing.stream().mapToLong(StoredFile::length).sum();
        Map<ShardId, ShardProgress> progress =
                progressBySnapshot.computeIfAbsent(call.snapshot(), _ -> new ConcurrentHashMap<>());
        progress.put(
                shard,
                ShardProgress.of(
                        new ShardSnapshot(files, missing.size(), missingBytes, start, 0, null),
                        ShardProgress.Stage.STARTED,
                        0,
                        0));
        BlobTransfer transfer = new BlobTransfer(folder, bytes -> {
            progress.computeIfPresent(
                    shard, (_, last) -> last.advanced(0, bytes, core.clock().millis()));
            throttles.pause(
                    call.repository(),
                    "snapshot",
                    folder.settings().snapshotRate(),
                    bytes,
                    () -> running.requireWanted(call.snapshot()));
        });
        for (StoredFile file : missing) {
            transfer.store(commit.folder().resolve(file.name()), file);
            progress.computeIfPresent(
                    shard, (_, last) -> last.advanced(1, 0, core.clock().millis()));
        }
        transfer.syncNames(files.getFirst());
        ShardSnapshot done = new ShardSnapshot(
                files,
                missing.size(),
                missingBytes,
                start,
                Math.max(0, core.clock().millis() - start),
                null);
        progress.put(shard, ShardProgress.of(done));
        return done;
    }

    private record CopyShard(String repository, String snapshot) implements Call<ShardSnapshot> {}

    /** Asks a node for the shards of a running snapshot that it has begun. */
    record ReadProgress(String snapshot) implements Call<Map<ShardId, ShardProgress>> {}
}
