package dev.larch.cluster.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.concurrent.SystemRandom;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A data folder is used by one node of a version that knows it. */
class DataFolderTest {
    @TempDir
    Path folder;

    @Test
    void keepsItsNodeIdAndIsHeldByOneNodeAtATime() {
        String nodeId;
        try (DataFolder first = DataFolder.open(folder, SystemRandom.INSTANCE)) {
            nodeId = first.nodeId();
            assertThatThrownBy(() -> DataFolder.open(folder, SystemRandom.INSTANCE))
                    .hasMessageContaining("is locked");
        }
        try (DataFolder again = DataFolder.open(folder, SystemRandom.INSTANCE)) {
            assertThat(again.nodeId()).isEqualTo(nodeId);
        }
    }

    @Test
    void leavesANewerFormatUntouched() throws IOException {
        Files.writeString(folder.resolve("larch.json"), "{\"format\":3}");

        assertThatThrownBy(() -> DataFolder.open(folder, SystemRandom.INSTANCE)).hasMessageContaining("has format [3]");
        assertThat(DurableFiles.list(folder)).containsExactly("larch.json");
    }

    @Test
    void refusesTheDataOfAnotherServerAndAPlainFile() throws IOException {
        Files.createDirectory(folder.resolve("nodes"));
        Path file = Files.createFile(folder.resolve("file"));

        assertThatThrownBy(() -> DataFolder.open(folder, SystemRandom.INSTANCE)).hasMessageContaining("another server");
        assertThatThrownBy(() -> DataFolder.open(file, SystemRandom.INSTANCE)).hasMessageContaining("not a folder");
    }

    @Test
    void aNodeRaisesTheFirstFormatAndACheckLeavesIt() throws IOException {
        Path marker = folder.resolve("larch.json");
        String first = "{\"format\":1,\"node_id\":\"old\",\"joined_cluster\":\"others\"}";
        Files.writeString(marker, first);

        DataFolder.openExisting(folder).close();
        assertThat(marker).hasContent(first);

        DataFolder.open(folder, SystemRandom.INSTANCE).close();
        assertThat(marker).hasContent(first.replace(":1", ":2"));
    }
}
