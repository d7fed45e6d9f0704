package dev.larch.node.simulation.disk;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.disk.DurableFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import org.apache.lucene.util.IOConsumer;
import org.apache.lucene.util.IOUtils;
import org.junit.jupiter.api.Test;

class SimulatedDiskTest implements SimulatedDisk.User {
    private static final String MISSING = "missing";

    private Runnable duringSync = () -> {};

    @Override
    public void beforeOperation() {}

    @Override
    public void awaitSync() {
        duringSync.run();
    }

    @Test
    void aFileWhoseFolderWasNotSyncedMayVanish() throws IOException {
        assertThat(outcomes(file -> IOUtils.fsync(Files.writeString(file, "new"), false)))
                .containsExactlyInAnyOrder(MISSING, "new");
    }

    @Test
    void anUnsyncedTailMayBeLostTornOrZeroed() throws IOException {
        assertThat(outcomes(file -> Files.writeString(durable(file, "old"), "ab", StandardOpenOption.APPEND)))
                .containsExactlyInAnyOrder("old", "olda", "oldab", "old\0\0", "olda\0");
    }

    @Test
    void aRenameNeedsTheSyncOfItsFolder() throws IOException {
        assertThat(outcomes(file -> Files.move(
                        durable(file.resolveSibling("draft"), "new"),
                        durable(file, "old"),
                        StandardCopyOption.ATOMIC_MOVE)))
                .containsExactlyInAnyOrder("old", "new");
    }

    @Test
    void aDeletedFileMayComeBack() throws IOException {
        assertThat(outcomes(file -> Files.delete(durable(file, "old")))).containsExactlyInAnyOrder(MISSING, "old");
    }

    @Test
    void whatWasSyncedStays() throws IOException {
        assertThat(outcomes(file -> durable(durable(file, "old"), "new"))).containsExactly("new");
    }

    @Test
    void aSyncDoesNotCoverWhatIsWrittenWhileItRuns() throws IOException {
        Set<String> found = outcomes(file -> {
            durable(file, "old");
            duringSync = () -> assertThat(append(file)).exists();
            IOUtils.fsync(file, false);
            duringSync = () -> {};
        });

        assertThat(found).contains("old", "old+");
    }

    private static Path append(Path file) {
        try {
            return Files.writeString(file, "+", StandardOpenOption.APPEND);
        } catch (IOException failure) {
            throw new AssertionError(failure);
        }
    }

    @Test
    void theEndOfAProcessLosesNothing() throws IOException {
        SimulatedDisk disk = new SimulatedDisk();
        Files.writeString(disk.mount(this).getPath("/file"), "unsynced");

        assertThat(Files.readString(disk.mount(this).getPath("/file"))).isEqualTo("unsynced");
    }

    private static Path durable(Path file, String content) {
        DurableFiles.replace(file, content.getBytes(StandardCharsets.UTF_8));
        return file;
    }

    /** What a file can hold after some work and a power cut. */
    private Set<String> outcomes(IOConsumer<Path> work) throws IOException {
        Set<String> outcomes = new TreeSet<>();
        for (int seed = 0; seed < 300; seed++) {
            SimulatedDisk disk = new SimulatedDisk();
            work.accept(disk.mount(this).getPath("/file"));
            disk.cutPower(new SplittableRandom(seed));
            Path file = disk.mount(this).getPath("/file");
            outcomes.add(Files.exists(file) ? Files.readString(file) : MISSING);
        }
        return outcomes;
    }
}
