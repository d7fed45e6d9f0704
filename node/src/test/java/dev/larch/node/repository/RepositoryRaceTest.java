package dev.larch.node.repository;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.state.ClusterState;
import dev.larch.common.error.LarchException;
import dev.larch.index.files.Directories;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.blobs.MemoryStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.IndexOutput;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A master may stall before any of its steps while its successor works on the same repository, and may then go on or die.
 * Every such point is tried.
 */
class RepositoryRaceTest {
    private static final ShardId SHARD = new ShardId("index", "uuid", 0);
    private static final int PART_BYTES = 1024;
    private static final String FILE = "_0.cfs";
    private static final RepositorySettings SETTINGS =
            new RepositorySettings("backups", Path.of("unused"), false, PART_BYTES, 0, 0);

    @TempDir
    private Path folder;

    private StoredFile identified;
    private MemoryStore store;
    private final Set<String> acknowledged = new TreeSet<>();
    private final Random random = new Random(0);

    @BeforeEach
    void writeALuceneFile() throws IOException {
        try (Directory directory = Directories.open(folder)) {
            try (IndexOutput output = directory.createOutput(FILE, IOContext.DEFAULT)) {
                CodecUtil.writeIndexHeader(output, "Sample", 1, new byte[16], "");
                output.writeBytes(new byte[PART_BYTES], PART_BYTES);
                CodecUtil.writeFooter(output);
            }
            try (IndexInput input = directory.openInput(FILE, IOContext.READONCE)) {
                identified = StoredFile.identify(SHARD, FILE, input, PART_BYTES);
            }
        }
        store = new MemoryStore();
    }

    @Test
    void aStalledSnapshotNeverListsFilesThatASweepTook() {
        atEveryStep(stalled -> take(stalled, "late"), successor -> drop(successor, "old"));
    }

    @Test
    void aStalledSweepNeverTakesTheFilesOfANewSnapshot() {
        atEveryStep(stalled -> drop(stalled, "old"), successor -> take(successor, "new"));
    }

    @Test
    void aStalledSweepIsHarmlessManyGenerationsLater() {
        atEveryStep(stalled -> drop(stalled, "old"), successor -> {
            take(successor, "between");
            drop(successor, "between");
            successor.sweep();
            take(successor, "new");
        });
    }

    @Test
    void aSnapshotThatWasGivenUpForLostIsEitherWholeOrFailed() {
        atEveryStep(stalled -> take(stalled, "late"), successor -> {
            successor.recordFailure(info("late").failed("its node stopped", 0));
            drop(successor, "old");
        });
    }

    @Test
    void twoSnapshotsOfOneFileShareItsBlobUntilBothAreGone() {
        Repository repository = open(store);
        take(repository, "first");
        take(repository, "second");
        assertThat(store.list("blobs/")).hasSize(2);
        drop(repository, "first");
        assertThat(store.list("blobs/")).hasSize(2);
        repository.remove("second");
        assertThat(repository.sweep().blobs()).isEqualTo(3);
        assertThat(store.list("blobs/")).isEmpty();
        assertThat(store.list("sweeps/")).hasSize(1);
    }

    @Test
    void aBlobOfTheFirstReleaseIsUsedAgain() throws IOException {
        Repository repository = open(store);
        new BlobTransfer(repository, _ -> {}).store(folder.resolve(FILE), identified);
        assertThat(new ShardBlobs(repository, SHARD).find(identified)).isEqualTo(identified);
    }

    @Test
    void aDamagedFileIsNeverWholeInTheRepository() throws IOException {
        byte[] bytes = Files.readAllBytes(folder.resolve(FILE));
        bytes[100] ^= 1;
        Path damaged = Files.write(folder.resolve("damaged"), bytes);
        Repository repository = open(store);
        assertThatThrownBy(() -> new BlobTransfer(repository, _ -> {}).store(damaged, identified))
                .hasMessageContaining("does not match its checksum");
        assertThat(new ShardBlobs(repository, SHARD).find(identified)).isNull();
    }

    private void atEveryStep(Consumer<Repository> stalled, Consumer<Repository> successor) {
        int steps = play(stalled, successor, Integer.MAX_VALUE, Integer.MAX_VALUE);
        assertThat(steps).isGreaterThan(5);
        for (int stallAt = 1; stallAt <= steps; stallAt++) {
            for (int dieAt = stallAt; dieAt <= steps + 2; dieAt++) {
                play(stalled, successor, stallAt, dieAt);
            }
        }
    }

    /** Returns how many steps the stalled master took. */
    private int play(Consumer<Repository> stalled, Consumer<Repository> successor, int stallAt, int dieAt) {
        store = new MemoryStore();
        acknowledged.clear();
        Repository sound = open(store);
        take(sound, "old");
        AtomicInteger step = new AtomicInteger();
        try {
            stalled.accept(open(store.view(() -> {
                if (step.incrementAndGet() == stallAt) {
                    finishes(successor, sound);
                }
                if (step.get() >= dieAt) {
                    throw new Death();
                }
            })));
        } catch (Death | LarchException _) {
            // It has died, or has found that it was overtaken.
        }
        String where = "stalled at " + stallAt + ", died at " + dieAt;
        checkEverySnapshot(sound, where);
        take(sound, "afterwards");
        checkEverySnapshot(sound, where);
        sound.list().forEach(info -> sound.remove(info.uuid()));
        sound.sweep();
        assertThat(store.list("blobs/")).as(where).isEmpty();
        assertThat(store.list("snapshots/")).as(where).isEmpty();
        return step.get();
    }

    private static void finishes(Consumer<Repository> successor, Repository repository) {
        try {
            successor.accept(repository);
        } catch (LarchException failure) {
            throw new AssertionError("the successor was held up", failure);
        }
    }

    private void checkEverySnapshot(Repository repository, String where) {
        List<String> successful = repository.list().stream()
                .filter(info -> info.state() == SnapshotInfo.State.SUCCESS)
                .map(SnapshotInfo::uuid)
                .toList();
        assertThat(successful).as(where).containsAll(acknowledged);
        for (String uuid : successful) {
            List<ShardSnapshot> shards = repository.contents(uuid).shardsOf(SHARD.indexName());
            assertThat(shards).as(where).hasSize(1);
            Path restored = folder.resolve("restored");
            try {
                new BlobTransfer(repository, _ -> {})
                        .fetch(shards.getFirst().files().getFirst(), restored);
            } catch (IOException failure) {
                throw new AssertionError("[" + uuid + "] cannot be restored: " + where, failure);
            }
        }
    }

    private static Repository open(MemoryStore view) {
        return Repository.open(SETTINGS, view, true);
    }

    private void take(Repository repository, String name) {
        try {
            Repository.Pass pass = repository.admit();
            StoredFile file = new ShardBlobs(repository, SHARD).find(identified);
            if (file == null) {
                file = ShardBlobs.newPlace(identified, random);
                new BlobTransfer(repository, _ -> {}).store(folder.resolve(FILE), file);
            }
            ShardSnapshot shard = new ShardSnapshot(List.of(file), 0, 0, 0, 0, null);
            repository.commit(
                    pass,
                    info(name),
                    new SnapshotContents(ClusterState.EMPTY, Map.of(SHARD.indexName(), List.of(shard))));
            acknowledged.add(name);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private void drop(Repository repository, String name) {
        acknowledged.remove(name);
        repository.remove(name);
        repository.sweep();
    }

    private static SnapshotInfo info(String name) {
        return new SnapshotInfo(
                name,
                name,
                SnapshotInfo.State.SUCCESS,
                List.of(SHARD.indexName()),
                false,
                0,
                0,
                1,
                List.of(),
                null,
                null);
    }

    private static final class Death extends RuntimeException {
        private static final long serialVersionUID = 1;
    }
}
