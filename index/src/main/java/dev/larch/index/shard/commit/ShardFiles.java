package dev.larch.index.shard.commit;

import dev.larch.common.json.JsonObject;
import dev.larch.index.files.Directories;
import dev.larch.index.files.LinkingDirectory;
import dev.larch.index.files.ScratchFilesInMemory;
import dev.larch.index.mapping.field.MetaFields;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.DocValuesSkipper;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/** The Lucene files in a shard's folder. */
public final class ShardFiles {
    static final String COMMITTED = "committed";

    private ShardFiles() {}

    public static Path indexFolder(Path shardFolder) {
        return shardFolder.resolve("index");
    }

    public static Directory open(Path shardFolder) throws IOException {
        return new ScratchFilesInMemory(new LinkingDirectory(Directories.open(indexFolder(shardFolder))));
    }

    /** Returns null for a shard that has never committed. */
    public static @Nullable CommitData readCommit(Path shardFolder, Directory directory) throws IOException {
        if (DirectoryReader.indexExists(directory)) {
            return CommitData.read(SegmentInfos.readLatestCommit(directory).getUserData());
        }
        if (Files.exists(shardFolder.resolve(COMMITTED))) {
            throw new CorruptIndexException("the shard has committed, but its commit is missing", directory.toString());
        }
        return null;
    }

    /** Before the first commit, segments without one are what a crash leaves; after it, they mean that a file is lost. */
    public static void markCommitted(Path shardFolder) throws IOException {
        Files.write(shardFolder.resolve(COMMITTED), new byte[0]);
        syncFolders(shardFolder);
    }

    public static long sizeOf(Directory directory) throws IOException {
        long total = 0;
        for (String file : directory.listAll()) {
            try {
                total += directory.fileLength(file);
            } catch (NoSuchFileException | FileNotFoundException _) {
                // A merge or a commit has just removed it.
            }
        }
        return total;
    }

    public static void adopt(Path shardFolder) throws IOException {
        try (Directory directory = open(shardFolder)) {
            SegmentInfos segments = SegmentInfos.readLatestCommit(directory);
            Map<String, String> userData = segments.getUserData();
            CommitData old = CommitData.isPresentIn(userData) ? CommitData.read(userData) : CommitData.EMPTY;
            long maxSeqNo = old.maxSeqNo();
            try (DirectoryReader reader = DirectoryReader.open(directory)) {
                for (LeafReaderContext leaf : reader.leaves()) {
                    DocValuesSkipper seqNos = leaf.reader().getDocValuesSkipper(MetaFields.SEQ_NO);
                    maxSeqNo = Math.max(maxSeqNo, seqNos == null ? -1 : seqNos.maxValue());
                }
            }
            directory.sync(segments.files(false));
            CommitData fresh = new CommitData(
                    0, maxSeqNo, old.primaryTerm(), Long.MIN_VALUE, -1, JsonObject.EMPTY, MigrationMarks.NONE, "");
            segments.setUserData(fresh.toMap(), true);
            segments.commit(directory);
        }
        markCommitted(shardFolder);
    }

    /** Makes the shard's own folders durable: they are created without syncs, which keeps a new index cheap. */
    private static void syncFolders(Path shardFolder) throws IOException {
        Path folder = shardFolder.toAbsolutePath();
        for (int level = 0; level < 3 && folder != null && Files.isWritable(folder); level++) {
            IOUtils.fsync(folder, true);
            folder = folder.getParent();
        }
    }
}
