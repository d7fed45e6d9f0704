package dev.larch.node.snapshots;

import dev.larch.index.shard.commit.HeldCommit;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.repository.BlobTransfer;
import dev.larch.node.repository.Repository;
import dev.larch.node.repository.ShardBlobs;
import dev.larch.node.repository.ShardSnapshot;
import dev.larch.node.repository.StoredFile;
import java.io.IOException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;

/** Stores those files of a commit that the repository lacks. */
final class ShardUpload {
    private final Repositories repositories;
    private final Throttles throttles;
    private final Clock clock;
    private final RandomGenerator random;

    ShardUpload(Repositories repositories, Throttles throttles, Clock clock, RandomGenerator random) {
        this.repositories = repositories;
        this.throttles = throttles;
        this.clock = clock;
        this.random = random;
    }

    /**
     * @param progress has the shard's entry kept up to date
     * @param stillWanted runs often, and throws to stop
     */
    ShardSnapshot run(
            String repositoryName,
            ShardId shard,
            HeldCommit commit,
            Map<ShardId, ShardProgress> progress,
            Runnable stillWanted)
            throws IOException {
        Repository repository = repositories.openForShard(repositoryName);
        long start = clock.millis();
        ShardBlobs present = new ShardBlobs(repository, shard);
        List<StoredFile> files = new ArrayList<>();
        List<StoredFile> missing = new ArrayList<>();
        for (String name : commit.files()) {
            StoredFile identified =
                    identify(shard, commit, name, repository.settings().partBytes());
            StoredFile stored = present.find(identified);
            if (stored == null) {
                stored = ShardBlobs.newPlace(identified, random);
                missing.add(stored);
            }
            files.add(stored);
        }
        long missingBytes = missing.stream().mapToLong(StoredFile::length).sum();
        ShardSnapshot planned = new ShardSnapshot(files, missing.size(), missingBytes, start, 0, null);
        progress.put(shard, ShardProgress.of(planned, ShardProgress.Stage.STARTED, 0, 0));
        BlobTransfer transfer = new BlobTransfer(repository, bytes -> {
            progress.computeIfPresent(shard, (_, last) -> last.advanced(0, bytes, clock.millis()));
            throttles.pause(repositoryName, "snapshot", repository.settings().snapshotRate(), bytes, stillWanted);
        });
        for (StoredFile file : missing) {
            transfer.store(commit.folder().resolve(file.name()), file);
            progress.computeIfPresent(shard, (_, last) -> last.advanced(1, 0, clock.millis()));
        }
        long millis = Math.max(0, clock.millis() - start);
        ShardSnapshot done = new ShardSnapshot(files, missing.size(), missingBytes, start, millis, null);
        progress.put(shard, ShardProgress.of(done));
        return done;
    }

    private static StoredFile identify(ShardId shard, HeldCommit commit, String name, long partBytes)
            throws IOException {
        try (IndexInput input = commit.directory().openInput(name, IOContext.READONCE)) {
            return StoredFile.identify(shard, name, input, partBytes);
        }
    }
}
