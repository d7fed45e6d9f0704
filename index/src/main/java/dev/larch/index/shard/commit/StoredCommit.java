package dev.larch.index.shard.commit;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.index.files.Directories;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.IndexFileNames;
import org.apache.lucene.index.SegmentCommitInfo;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.IOUtils;
import org.apache.lucene.util.Version;
import org.jspecify.annotations.Nullable;

/** The last Lucene commit in the folder of a shard that is not open. */
public final class StoredCommit {
    private final Path shardFolder;
    private final SegmentInfos segments;
    private final CommitData data;

    /** A segment with a missing or damaged file. Its documents are counted as Lucene does, nested ones included. */
    public record DamagedSegment(String name, int documents, List<Path> files, String problem) {}

    private interface Work<T> {
        T on(Directory directory) throws IOException;
    }

    private StoredCommit(Path shardFolder, SegmentInfos segments) {
        this.shardFolder = shardFolder;
        this.segments = segments;
        this.data = CommitData.read(segments.getUserData());
    }

    /** Whether the folder has a commit, readable or not. */
    public static boolean exists(Path shardFolder) {
        String[] names = ShardFiles.indexFolder(shardFolder).toFile().list();
        return names != null && Stream.of(names).anyMatch(name -> name.startsWith(IndexFileNames.SEGMENTS + "_"));
    }

    /**
     * Returns null for a shard that has never committed. A commit that is damaged, or that the folder shows to be lost,
     * is a {@code corrupt_index_exception}.
     */
    public static @Nullable StoredCommit read(Path shardFolder) {
        if (exists(shardFolder)) {
            return new StoredCommit(shardFolder, inDirectory(shardFolder, StoredCommit::readSegments));
        }
        if (Files.exists(committedMark(shardFolder))) {
            throw lost(shardFolder);
        }
        return null;
    }

    /** The checksum comes first, so that a flipped bit does not pass for an unknown codec or version. */
    private static SegmentInfos readSegments(Directory directory) throws IOException {
        String file = SegmentInfos.getLastCommitSegmentsFileName(directory);
        FileChecksums.verify(directory, List.of(file), FileChecksums.Pace.FULL_SPEED);
        return SegmentInfos.readCommit(directory, file);
    }

    /** The error for a shard that has had a commit and has none. */
    public static LarchException lost(Path shardFolder) {
        return ErrorCode.CORRUPT_INDEX.error(
                "the Lucene commit in [" + ShardFiles.indexFolder(shardFolder) + "] is missing");
    }

    /** The file which says that the shard has committed. */
    private static Path committedMark(Path shardFolder) {
        return shardFolder.resolve(ShardFiles.COMMITTED);
    }

    /** Writes a commit without documents into an empty Lucene folder, for a log to go on from after the position. */
    public static void writeEmpty(Path shardFolder, long position, long mappingVersion, JsonObject mappings) {
        CommitData data =
                new CommitData(position, -1, 1, Long.MIN_VALUE, mappingVersion, mappings, MigrationMarks.NONE, "");
        var _ = inDirectory(shardFolder, directory -> {
            SegmentInfos empty = new SegmentInfos(Version.LATEST.major);
            empty.setUserData(data.toMap(), true);
            empty.commit(directory);
            ShardFiles.markCommitted(shardFolder);
            return true;
        });
    }

    private static <T> T inDirectory(Path shardFolder, Work<T> work) {
        Path folder = ShardFiles.indexFolder(shardFolder);
        try (Directory directory = Directories.open(folder)) {
            return work.on(directory);
        } catch (CorruptIndexException | NoSuchFileException | EOFException damage) {
            throw ErrorCode.CORRUPT_INDEX.error(
                    "the Lucene files in [" + folder + "] are damaged: " + damage.getMessage());
        } catch (IOException failure) {
            throw ErrorCode.IO.error("cannot use the Lucene files in [" + folder + "]: " + failure, failure);
        }
    }

    /** The last log entry that the commit holds. */
    public long position() {
        return data.position();
    }

    public long primaryTerm() {
        return data.primaryTerm();
    }

    public long mappingVersion() {
        return data.mappingVersion();
    }

    public JsonObject mappings() {
        return data.mappings();
    }

    /** The size of the files that are there. */
    public long sizeInBytes() {
        return inDirectory(shardFolder, ShardFiles::sizeOf);
    }

    /** Reads every file of the commit. */
    public List<DamagedSegment> findDamage() {
        return inDirectory(shardFolder, directory -> {
            List<DamagedSegment> damaged = new ArrayList<>();
            for (SegmentCommitInfo segment : segments) {
                try {
                    FileChecksums.verify(directory, segment.files(), FileChecksums.Pace.FULL_SPEED);
                } catch (CorruptIndexException damage) {
                    damaged.add(new DamagedSegment(
                            segment.info.name,
                            segment.info.maxDoc() - segment.getDelCount(),
                            segment.files().stream()
                                    .map(ShardFiles.indexFolder(shardFolder)::resolve)
                                    .toList(),
                            String.valueOf(damage.getMessage())));
                }
            }
            return damaged;
        });
    }

    /** Writes a new commit that lacks the segments. Their files stay until the shard is next opened. */
    public void commitWithout(List<DamagedSegment> dropped) {
        Set<String> names = dropped.stream().map(DamagedSegment::name).collect(Collectors.toSet());
        for (SegmentCommitInfo segment : List.copyOf(segments.asList())) {
            if (names.contains(segment.info.name)) {
                segments.remove(segment);
            }
        }
        var _ = inDirectory(shardFolder, directory -> {
            List<String> older = Stream.of(directory.listAll())
                    .filter(name -> name.startsWith(IndexFileNames.SEGMENTS + "_"))
                    .toList();
            segments.changed();
            segments.commit(directory);
            IOUtils.deleteFiles(directory, older);
            return true;
        });
    }
}
