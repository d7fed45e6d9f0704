package dev.larch.cluster.shards;

import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.disk.DroppedFiles;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.group.GroupFile;
import dev.larch.cluster.log.LogSurvey;
import dev.larch.cluster.log.Reach;
import dev.larch.cluster.log.SyncedMark;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.index.shard.commit.StoredCommit;
import dev.larch.index.shard.definition.ShardId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.lucene.index.CorruptIndexException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides whether the files of one copy may be opened, by what is known of them elsewhere. It never erases them. */
public final class CopyFiles {
    private static final Logger LOG = LoggerFactory.getLogger(CopyFiles.class);

    /** A replicated copy up to this size is read whole before it serves. Other copies are read while they serve. */
    private static final long VERIFIED_AT_ONCE_BYTES = 256L << 20;

    private final ShardId id;
    private final DataFolder data;
    private final Path folder;

    public CopyFiles(ShardId id, DataFolder data) {
        this.id = id;
        this.data = data;
        this.folder = data.shardFolder(id);
    }

    public Path folder() {
        return folder;
    }

    public Path logFolder() {
        return folder.resolve("log");
    }

    public Path markFile() {
        return data.shardMark(id);
    }

    private Path suspectFile() {
        return folder.resolve("suspect");
    }

    /** How far the files of a copy with a local log must reach: as its mark says, or else as the state recorded. */
    public Reach expected(Reach recorded) {
        Reach marked = SyncedMark.read(markFile());
        // A mark is ahead of the state's generation only if the end of the state was dropped.
        return marked != null && marked.generation() >= recorded.generation()
                ? new Reach(recorded.generation(), marked.position(), marked.checkpointed())
                : recorded;
    }

    /** The commit, or null if there rightly is none. One that is lost is a {@code corrupt_index_exception}. */
    public @Nullable StoredCommit readCommit(Reach expected) {
        StoredCommit commit = StoredCommit.read(folder);
        if (commit == null && expected.checkpointed()) {
            throw StoredCommit.lost(folder);
        }
        return commit;
    }

    /**
     * Refuses a copy whose log does not continue its commit. That must be known before Lucene opens the folder, since
     * it deletes the segments that the commit does not name. Returns whether files are left to be read in the
     * background.
     */
    boolean checkAlone(Reach expected) {
        if (!expected.isNothing() && !Files.isDirectory(folder)) {
            throw ErrorCode.RECOVERY_FAILED.error(id + " has held data, but its folder [" + folder + "] is missing");
        }
        StoredCommit commit = readCommit(expected);
        long committed = commit == null ? 0 : commit.position();
        long logStart = LogSurvey.start(logFolder(), expected.position());
        if (logStart > committed) {
            throw ErrorCode.TRANSLOG_CORRUPTED.error("files are missing in [" + folder + "]: entries " + (committed + 1)
                    + " to " + logStart + " were synced, but are neither in a Lucene commit nor in the log");
        }
        return commit != null && !verifyIf(Files.exists(suspectFile()), commit);
    }

    /** As {@link #checkAlone}, for a copy whose group knows how far its commit must reach. */
    boolean checkReplicated() {
        StoredCommit commit = StoredCommit.read(folder);
        return commit != null
                && !verifyIf(Files.exists(suspectFile()) || commit.sizeInBytes() <= VERIFIED_AT_ONCE_BYTES, commit);
    }

    private boolean verifyIf(boolean due, StoredCommit commit) {
        if (due) {
            List<StoredCommit.DamagedSegment> damaged = commit.findDamage();
            if (!damaged.isEmpty()) {
                throw ErrorCode.CORRUPT_INDEX.error(
                        "the segment [" + damaged.getFirst().name() + "] in [" + folder + "] is damaged: "
                                + damaged.getFirst().problem());
            }
            DurableFiles.delete(suspectFile());
        }
        return due;
    }

    /** If the failure speaks of damage, the copy will be read whole before it opens again, also after a restart. */
    void suspectAfter(LarchException failure) {
        boolean damage = failure.is(ErrorCode.CORRUPT_INDEX)
                || Stream.iterate(failure.getCause(), Objects::nonNull, Throwable::getCause)
                        .anyMatch(CorruptIndexException.class::isInstance);
        try {
            if (damage && Files.isDirectory(folder)) {
                Files.write(suspectFile(), new byte[0]);
            }
        } catch (IOException unwritten) {
            LOG.warn("Cannot note that the files of {} are suspect: {}", id, unwritten.toString());
        }
    }

    /**
     * Takes the membership away from a replicated copy that was brought to a single node. Should the node later be part
     * of a cluster, the old group's log would otherwise replace the local one.
     */
    void leaveForeignGroup(Instant now) {
        List<Path> membership = GroupFile.files(folder);
        if (membership.stream().anyMatch(Files::exists)) {
            membership.forEach(new DroppedFiles(data, now)::move);
            LOG.warn("{} was replicated; a single node goes on from its last Lucene commit, without later writes", id);
        }
    }

    /** Gives up what the log holds from its first damage on, for an operator who has accepted the loss. */
    void acceptLoss(long generation, Instant now) {
        StoredCommit commit = StoredCommit.read(folder);
        if (commit == null && hasHadCommit()) {
            // The new generation would otherwise open empty at the next try, and Lucene would delete the segments.
            replaceMark(new Reach(generation, 0, true));
            throw StoredCommit.lost(folder);
        }
        LogSurvey log = new LogSurvey(logFolder(), commit == null ? 0 : commit.position(), 0, LogSurvey.Visitor.NONE);
        if (log.damage() != null) {
            DroppedFiles dropped = new DroppedFiles(data, now);
            log.cut(dropped::copy);
            LOG.warn("{} goes on from entry {}; the rest of its log is in [{}]", id, log.position(), dropped.folder());
        }
        replaceMark(new Reach(generation, log.position(), commit != null));
    }

    /** Entries that the log no longer begins with were committed, as far as anyone can tell. */
    private boolean hasHadCommit() {
        Reach marked = Objects.requireNonNullElse(SyncedMark.read(markFile()), Reach.nothing(0));
        return marked.checkpointed() || LogSurvey.start(logFolder(), marked.position()) > 0;
    }

    /** Durably says that the files reach this far, which may be less than before. */
    public void replaceMark(Reach reach) {
        DurableFiles.replace(markFile(), SyncedMark.encode(reach));
    }
}
