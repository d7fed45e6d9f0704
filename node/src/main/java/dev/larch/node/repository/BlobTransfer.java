package dev.larch.node.repository;

import dev.larch.common.error.ErrorCode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntConsumer;
import java.util.zip.CRC32;

/**
 * Copies Lucene files into and out of a repository, checking each against its checksum on the way.
 *
 * @param afterChunk is told of each piece that was copied; it may pause, or throw to stop
 */
public record BlobTransfer(Repository repository, IntConsumer afterChunk) {
    private static final int CHUNK_BYTES = 64 * 1024;

    /** The last part is stored only if the whole file is sound, and a file that lacks a part is garbage. */
    public void store(Path source, StoredFile file) throws IOException {
        try (InputStream input = Files.newInputStream(source)) {
            CheckedInput checked = new CheckedInput(new Check(file), input);
            long left = file.length();
            for (String part : file.parts()) {
                long length = Math.min(left, file.partBytes());
                repository.store().put(Repository.BLOBS + part, checked, length);
                left -= length;
            }
        }
    }

    /** The caller makes the target durable. */
    public void fetch(StoredFile file, Path target) throws IOException {
        Check check = new Check(file);
        byte[] buffer = new byte[CHUNK_BYTES];
        try (OutputStream output = Files.newOutputStream(target)) {
            for (String part : file.parts()) {
                try (InputStream input =
                        new CheckedInput(check, repository.store().get(Repository.BLOBS + part))) {
                    for (int read = input.read(buffer); read >= 0; read = input.read(buffer)) {
                        output.write(buffer, 0, read);
                    }
                }
            }
        }
        check.finish();
    }

    /** Fails, rather than hand over the last bytes of a file that does not match its checksum. */
    private final class CheckedInput extends InputStream {
        private final Check check;
        private final InputStream source;

        CheckedInput(Check check, InputStream source) {
            this.check = check;
            this.source = source;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            int read = source.read(bytes, offset, length);
            if (read > 0) {
                check.update(bytes, offset, read);
                afterChunk.accept(read);
            }
            return read;
        }

        @Override
        public void close() throws IOException {
            source.close();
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

        void update(byte[] bytes, int offset, int count) {
            int summed = Math.clamp(file.length() - Long.BYTES - seen, 0, count);
            computed.update(bytes, offset, summed);
            for (int position = summed; position < count; position++) {
                footer = (footer << Byte.SIZE) | Byte.toUnsignedLong(bytes[offset + position]);
            }
            seen += count;
            if (seen >= file.length()) {
                finish();
            }
        }

        void finish() {
            if (seen != file.length() || computed.getValue() != file.checksum() || footer != file.checksum()) {
                throw ErrorCode.CORRUPT_INDEX.error(
                        "the file [" + file.name() + "], stored as [" + file.blob() + "], does not match its checksum");
            }
        }
    }
}
