package dev.larch.index.shard.commit;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.Collection;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.store.ChecksumIndexInput;
import org.apache.lucene.store.Directory;

/** Reads Lucene's files whole. Lucene itself checks little more than their headers and footers when it opens them. */
public final class FileChecksums {
    private static final int CHUNK_BYTES = 1 << 20;

    private FileChecksums() {}

    /** Told of each chunk that was read, so that it can slow the work down or end it by throwing. */
    public interface Pace {
        Pace FULL_SPEED = _ -> {};

        void read(long bytes) throws IOException;
    }

    /** Throws {@link CorruptIndexException} for the first file that is missing or damaged. */
    public static void verify(Directory directory, Collection<String> files, Pace pace) throws IOException {
        for (String file : files) {
            try (ChecksumIndexInput in = directory.openChecksumInput(file)) {
                long end = in.length() - CodecUtil.footerLength();
                while (in.getFilePointer() < end) {
                    long chunk = Math.min(CHUNK_BYTES, end - in.getFilePointer());
                    in.seek(in.getFilePointer() + chunk);
                    pace.read(chunk);
                }
                CodecUtil.checkFooter(in);
            } catch (NoSuchFileException | FileNotFoundException missing) {
                throw new CorruptIndexException("the file is missing", file, missing);
            }
        }
    }
}
