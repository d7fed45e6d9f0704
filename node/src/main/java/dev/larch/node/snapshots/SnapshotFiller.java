package dev.larch.node.snapshots;

import dev.larch.cluster.shards.PrimaryFiller;
import dev.larch.cluster.shards.RecoveryProgress;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.repository.BlobTransfer;
import dev.larch.node.repository.Repository;
import dev.larch.node.repository.SnapshotContents;
import dev.larch.node.repository.StoredFile;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Fills a new primary with its files from a repository. */
final class SnapshotFiller implements PrimaryFiller {
    private final Repositories repositories;
    private final Throttles throttles;

    /** The shards of one restore come one after another, and each needs only its own part of the contents. */
    private volatile WeakReference<Map.Entry<String, SnapshotContents>> lastRead = new WeakReference<>(null);

    SnapshotFiller(Repositories repositories, Throttles throttles) {
        this.repositories = repositories;
        this.throttles = throttles;
    }

    @Override
    public void fill(
            ShardId shard,
            IndexMetadata index,
            RecoverySource recoverySource,
            Path shardFolder,
            RecoveryProgress progress)
            throws IOException {
        RestoreSource source = RestoreSource.of(recoverySource);
        Repository repository = repositories.openForShard(source.repository());
        List<StoredFile> files = contents(repository, source.snapshotUuid())
                .shardsOf(source.index())
                .get(shard.number())
                .files();
        Path target = Files.createDirectories(Shard.indexFolder(shardFolder));
        files.forEach(file -> progress.addFile(file.name(), file.length(), false));
        Cancellation cancellation = RequestScope.current().cancellation();
        for (StoredFile file : files) {
            new BlobTransfer(repository, bytes -> {
                        progress.addBytes(file.name(), bytes);
                        progress.addThrottled(throttles.pause(
                                source.repository(),
                                "restore",
                                repository.settings().restoreRate(),
                                bytes,
                                cancellation::throwIfCancelled));
                    })
                    .fetch(file, target.resolve(file.name()));
        }
        Shard.adoptFiles(shardFolder);
    }

    private SnapshotContents contents(Repository repository, String uuid) {
        Map.Entry<String, SnapshotContents> read = lastRead.get();
        if (read == null || !read.getKey().equals(uuid)) {
            read = Map.entry(uuid, repository.contents(uuid));
            lastRead = new WeakReference<>(read);
        }
        return read.getValue();
    }
}
