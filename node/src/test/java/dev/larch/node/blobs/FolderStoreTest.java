package dev.larch.node.blobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.concurrent.SystemRandom;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderStoreTest extends BlobStoreContract {
    @TempDir
    private Path folder;

    @Override
    protected BlobStore store() {
        return new FolderStore(folder, SystemRandom.INSTANCE);
    }

    @Test
    void aMissingFolderIsNotAnEmptyStore() {
        BlobStore unmounted = new FolderStore(folder.resolve("share"), SystemRandom.INSTANCE);
        assertThatThrownBy(() -> unmounted.list("a/")).isInstanceOf(NoSuchFileException.class);
    }

    @Test
    void aKeyStaysInsideTheFolder() {
        for (String key : List.of(
                "../outside",
                "a/../../outside",
                folder.resolveSibling("outside").toString(),
                "")) {
            assertThatThrownBy(() -> store().delete(List.of(key))).hasMessageContaining("malformed key");
        }
    }

    @Test
    void emptiedFoldersGoWithTheirLastBlob() throws IOException {
        store().putIfAbsent("a/b/c", new byte[1]);
        store().delete(List.of("a/b/c"));
        assertThat(folder).isEmptyDirectory();
    }
}
