package dev.larch.index.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.apache.lucene.document.LongPoint;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.IndexOutput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScratchFilesInMemoryTest {
    private final Directory disk = new ByteBuffersDirectory();
    private final Directory directory = new ScratchFilesInMemory(disk);

    private byte[] write(String name, int length) throws IOException {
        byte[] bytes = new byte[length];
        new Random(length).nextBytes(bytes);
        try (IndexOutput out = directory.createOutput(name, IOContext.DEFAULT)) {
            out.writeBytes(bytes, length);
        }
        return bytes;
    }

    private static byte[] read(Directory from, String name) throws IOException {
        byte[] bytes = new byte[(int) from.fileLength(name)];
        try (IndexInput in = from.openInput(name, IOContext.DEFAULT)) {
            in.readBytes(bytes, 0, bytes.length);
        }
        return bytes;
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 9000, ScratchFilesInMemory.MAX_BYTES, ScratchFilesInMemory.MAX_BYTES + 1, 500_000})
    void aFileReadsTheSameAndIsOnDiskWhenLargeOrSynced(int length) throws IOException {
        byte[] bytes = write("_0.tim", length);
        assertThat(read(directory, "_0.tim")).isEqualTo(bytes);
        assertThat(directory.listAll()).containsExactly("_0.tim");
        assertThat(disk.listAll()).hasSize(length > ScratchFilesInMemory.MAX_BYTES ? 1 : 0);
        directory.sync(List.of("_0.tim"));
        assertThat(read(disk, "_0.tim")).isEqualTo(bytes);
        directory.deleteFile("_0.tim");
        assertThat(directory.listAll()).isEmpty();
    }

    @Test
    void aRefreshLeavesOnlyThePackedSegmentAndThatOnDisk() throws IOException {
        try (IndexWriter writer = new IndexWriter(directory, new IndexWriterConfig())) {
            writer.addDocument(List.of(new StoredField("text", "larch"), new LongPoint("number", 1)));
            writer.flush();
            assertThat(directory.listAll())
                    .containsExactly("_0.cfe", "_0.cfs", "_0.si")
                    .isEqualTo(disk.listAll());
        }
    }
}
