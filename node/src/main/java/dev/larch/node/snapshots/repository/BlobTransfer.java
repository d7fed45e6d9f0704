package dev.larch.node.snapshots.repository;

import dev.larch.cluster.disk.DurableFiles;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.text.Uuids;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.zip.CRC32;
import org.apache.lucene.util.IOUtils;

/**
 * Copies Lucene files into and out of a repository, checking each against its checksum on the way.
 *
 * @param afterChunk is told of each piece that was copied; it may pause, or throw to stop
 */
public record BlobTransfer(RepositoryFolder folder, IntConsumer afterChunk) {
    private static final int CHUNK_BYTES = 64 * 1024;

    /** Whether the repository already has the file whole. */
    public static boolean isStored(RepositoryFolder folder, StoredFile file) {
        return file.parts().stream()
                        .mapToLong(part -> folder.blobs().resolve(part).toFile().length())
                        .sum()
                == file.length();
    }

    /** A part gets its name only when the whole file has been read and found sound. {@link #syncNames} must follow. */
    public void store(Path source, StoredFile file) throws IOException {
        List<Path> parts = file.parts().stream().map(folder.blobs()::resolve).toList();
        DurableFiles.createFolder(homeOf(file));
        String suffix = ".draft-" + Uuids.random();
        List<Path> drafts = parts.stream()
                .map(part -> part.resolveSibling(part.getFileName() + suffix))
                .toList();
        try (InputStream input = Files.newInputStream(source)) {
            Check check = new Check(file);
            for (Path draft : drafts) {
                try (OutputStream output = Files.newOutputStream(draft)) {
                    copy(input, output, file.partBytes(), check);
                }
                IOUtils.fsync(draft, false);
            }
            check.finish();
            for (int part = 0; part < parts.size(); part++) {
                Files.move(drafts.get(part), parts.get(part), StandardCopyOption.ATOMIC_MOVE);
            }

        } finally {
            IOUtils.deleteFilesIgnoringExceptions(drafts);
        }
    }

    /** Makes the names of a shard's blobs durable, also of those that another running snapshot has just stored. */
    public void syncNames(StoredFile anyOfShard) throws IOException {
        IOUtils.fsync(homeOf(anyOfShard), true);
    }

    private Path homeOf(StoredFile file) {
        return Objects.requireNonNull(folder.blobs().resolve(file.blob()).getParent());
    }

    /** The caller makes the target durable. */
    public void fetch(StoredFile file, Path target) throws IOException {
        Check check = new Check(file);
        try (OutputStream output = Files.newOutputStream(target)) {
            for (String part : file.parts()) {
                try (InputStream input = Files.newInputStream(folder.blobs().resolve(part))) {
                    copy(input, output, file.partBytes(), check);
                }
            }
        }
        check.finish();
    }

    private void copy(InputStream input, OutputStream output, long limit, Check check) throws IOException {
        byte[] buffer = new byte[CHUNK_BYTES];
        for (long left = limit; left > 0; ) {
            int read = input.read(buffer, 0, (int) Math.min(buffer.length, left));
            if (read < 0) {
                return;
            }
            output.write(buffer, 0, read);
            check.update(buffer, read);
            afterChunk.accept(read);
            left -= read;
        }
    }

    /** A Lucene file ends in eight bytes that hold the CRC-32 of all before them. */
    private static final class Check {
        private final StoredFile file;
        private final CRC32 computed = new CRC32();
        private long seen;
        private long footer;

        Check(StoredFile file) {
            this.file = file;
        }

        void update(byte[] bytes, int count) {
            int summed = Math.clamp(file.length() - Long.BYTES - seen, 0, count);
            computed.update(bytes, 0, summed);
            for (int position = summed; position < count; position++) {
                footer = (footer << Byte.SIZE) | Byte.toUnsignedLong(bytes[position]);
            }
            seen += count;
        }

        void finish() {
            if (seen != file.length() || computed.getValue() != file.checksum() || footer != file.checksum()) {
                throw ErrorCode.CORRUPT_INDEX.error(
                        "the file [" + file.name() + "], stored as [" + file.blob() + "], does not match its checksum");
            }
        }
    }
}
