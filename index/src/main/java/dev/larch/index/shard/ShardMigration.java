package dev.larch.index.shard;

import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.ErrorCode;
import dev.larch.index.files.Directories;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.migration.CopyProgress;
import dev.larch.index.migration.MigrationPlan;
import dev.larch.index.migration.Misfit;
import dev.larch.index.shard.commit.MigrationMarks;
import dev.larch.index.shard.commit.ShardFiles;
import dev.larch.index.shard.entry.SwitchMapping;
import dev.larch.index.shard.indexing.DocumentIndexer;
import dev.larch.index.shard.readers.ReaderState;
import dev.larch.index.shard.shadow.DocumentCopier;
import dev.larch.index.shard.shadow.ScratchIndex;
import dev.larch.index.shard.shadow.ShadowIndex;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntConsumer;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/** One copy's part in a migration: it builds the new index beside the old, keeps it up to date, and switches. */
public final class ShardMigration {
    private static final int UNTHROTTLED_STEP = 20_000;
    private static final Duration COMMIT_EVERY = Duration.ofSeconds(30);

    private final Path folder;
    private final ShardParts parts;
    private final Sequencer sequencer;
    private final Refresher refresher;
    private final Committer committer;

    /** Taken before the locks for reopening and sequencing. */
    private final ReentrantLock building = new ReentrantLock();

    private @Nullable ShadowIndex shadow;
    private @Nullable Target target;
    private Deadline nextCommit;

    /** The real-time reader has every write up to here. */
    private long readableSeqNo;

    /** No document up to here can have been copied in an earlier version. */
    private long freshUpTo;

    /** Space on the disk of a copy. */
    public record Room(long neededBytes, long freeBytes) {}

    private record Target(IndexSchema from, MigrationPlan plan, IndexSchema to) {}

    ShardMigration(Path shardFolder, ShardParts parts, Sequencer sequencer, Refresher refresher, Committer committer) {
        this.folder = folderIn(shardFolder);
        this.parts = parts;
        this.nextCommit = parts.resources().scheduler().deadline(COMMIT_EVERY);
        this.sequencer = sequencer;
        this.refresher = refresher;
        this.committer = committer;
    }

    /** Where a shard builds its new index. */
    public static Path folderIn(Path shardFolder) {
        return shardFolder.resolve("migration");
    }

    /** The attempt that has frozen the shard's writes, or 0. */
    public long frozenBy() {
        MigrationMarks marks = sequencer.marks();
        return marks.frozen() ? marks.attempt() : 0;
    }

    /** The bytes that the new index will need, going by the old one, and those that the disk has free. */
    public Room room() {
        return locked(() -> new Room(
                ShardFiles.sizeOf(parts.writer().getDirectory()),
                Files.getFileStore(Objects.requireNonNull(folder.getParent())).getUsableSpace()));
    }

    /** Tries about {@code budget} documents above a sequence number with the plan, and keeps nothing. */
    public CopyProgress check(MigrationPlan plan, long afterSeqNo, int budget) {
        return locked(() -> {
            long limit = sequencer.maxSeqNo();
            refresher.reopen(false);
            ReaderState state = parts.readers().acquireRealtime();
            try (ScratchIndex scratch = new ScratchIndex(targetOf(plan), parts.resources())) {
                return copier(state, plan, scratch.indexer(), scratch::tried).copy(afterSeqNo, limit, budget, limit);
            } finally {
                state.release();
            }
        });
    }

    /** Copies about {@code budget} more documents into the new index. */
    public CopyProgress step(String migrationId, MigrationPlan plan, int budget) {
        return locked(() -> {
            CopyProgress progress = copy(shadow(migrationId, plan), plan, budget, true);
            if (progress.misfitCount() == 0 && nextCommit.hasPassed()) {
                commit(shadow(migrationId, plan));
            }
            return progress;
        });
    }

    /** Brings the new index up to every write so far, and syncs it. On a frozen shard, that makes it complete. */
    public CopyProgress settle(String migrationId, MigrationPlan plan) {
        return settle(migrationId, plan, true);
    }

    /** Once the switch is in the log the primary has admitted every document, and no copy may refuse one. */
    private CopyProgress settle(String migrationId, MigrationPlan plan, boolean admits) {
        return locked(() -> {
            boolean frozen = sequencer.marks().frozen();
            ShadowIndex index = shadow(migrationId, plan);
            long goal = catchUp(index);
            CopyProgress progress;
            do {
                progress = copy(index, plan, UNTHROTTLED_STEP, admits);
            } while (progress.misfitCount() == 0 && index.coveredSeqNo() < goal);
            if (progress.misfitCount() == 0) {
                commit(index);
                if (frozen && sequencer.maxSeqNo() == goal && index.countDocuments() != progress.total()) {
                    throw ErrorCode.ILLEGAL_STATE.error("the new index of " + parts.id() + " has "
                            + index.countDocuments() + " documents, but the old one has " + progress.total());
                }
            }
            return progress;
        });
    }

    private ShadowIndex shadow(String migrationId, MigrationPlan plan) throws IOException {
        if (shadow == null || !shadow.migrationId().equals(migrationId)) {
            closeShadow();
            shadow = new ShadowIndex(folder, migrationId, targetOf(plan), parts.resources());
            nextCommit = parts.resources().scheduler().deadline(COMMIT_EVERY);
            long readable = catchUp(shadow);
            freshUpTo = shadow.coveredSeqNo() < 0 ? readable : -1;
        }
        return shadow;
    }

    /** Applies the deletes so far, and returns the sequence number up to which the reader has the other writes. */
    private long catchUp(ShadowIndex index) throws IOException {
        List<BytesRef> deleted = parts.deletions().drain();
        readableSeqNo = sequencer.maxSeqNo();
        refresher.reopen(false);
        ReaderState state = parts.readers().acquireRealtime();
        try {
            index.follow(state.reader(), deleted);
        } finally {
            state.release();
        }
        return readableSeqNo;
    }

    private CopyProgress copy(ShadowIndex index, MigrationPlan plan, int budget, boolean admits) throws IOException {
        parts.health().requireUsable();
        if (index.coveredSeqNo() >= readableSeqNo) {
            catchUp(index);
        }
        ReaderState state = parts.readers().acquireRealtime();
        try {
            CopyProgress progress = copier(state, plan, index.indexer(targetOf(plan), admits), _ -> {})
                    .copy(index.coveredSeqNo(), readableSeqNo, budget, freshUpTo);
            if (progress.misfitCount() == 0) {
                index.cover(progress.coveredSeqNo());
            } else {
                closeShadow();
            }
            parts.resources().freeIfOverBudget();
            return progress;
        } finally {
            state.release();
        }
    }

    private DocumentCopier copier(
            ReaderState state, MigrationPlan plan, DocumentIndexer indexer, IntConsumer onIndexed) {
        IndexSearcher searcher = state.searcher(state.era().newest().similarity());
        return new DocumentCopier(
                searcher, plan, indexer, onIndexed, parts.resources().pools().executor(Pool.MANAGEMENT));
    }

    /** The mapping may gain fields while the job runs, and the new one gains them too. */
    private IndexSchema targetOf(MigrationPlan plan) {
        IndexSchema from = parts.schemas().newest();
        if (target == null || !target.from().equals(from) || !target.plan().equals(plan)) {
            target = new Target(from, plan, plan.applyTo(from));
        }
        return target.to();
    }

    private void commit(ShadowIndex index) throws IOException {
        parts.health().failing(committer::commit);
        index.commit();
        nextCommit = parts.resources().scheduler().deadline(COMMIT_EVERY);
    }

    /** Applies the entry to a frozen shard. The new segments are linked into the same Lucene index, in one step. */
    void switchTo(long position, long term, SwitchMapping entry) throws IOException {
        building.lock();
        try {
            List<Misfit> misfits =
                    settle(entry.migrationId(), entry.plan(), false).firstMisfits();
            if (!misfits.isEmpty()) {
                throw ErrorCode.ILLEGAL_STATE.error("this copy cannot migrate a document that the primary could: "
                        + misfits.getFirst().toJson());
            }
            closeShadow();
            refresher.holdReopens();
            try (Directory migrated = Directories.open(folder)) {
                replaceDocuments(migrated, position, term, entry);
            } finally {
                refresher.allowReopens();
            }
            IOUtils.rm(folder);
        } finally {
            building.unlock();
        }
    }

    private void replaceDocuments(Directory migrated, long position, long term, SwitchMapping entry)
            throws IOException {
        sequencer.pause();
        try {
            parts.writer().deleteAll();
            parts.writer().addIndexes(migrated);
            parts.schemas().beginEra(entry);
            refresher.reopen(true);
            var _ = sequencer.sequence(position, term, entry);
        } catch (IOException | RuntimeException failure) {
            // Nobody may commit or show the half-replaced index once the locks are released.
            parts.health().fail(failure);
            parts.writer().rollback();
            throw failure;
        } finally {
            sequencer.resume();
        }
    }

    /** Whether a new index lies beside the shard's own. */
    public boolean hasFiles() {
        return Files.exists(folder);
    }

    /** Throws the new index away. */
    public void discard() {
        locked(() -> {
            closeShadow();
            if (hasFiles()) {
                IOUtils.rm(folder);
            }
            return true;
        });
    }

    /** A step that fails leaves the new index in an unknown state, so the next one starts from its last commit. */
    private <T> T locked(ShardHealth.LuceneWork<T> work) {
        building.lock();
        try {
            return parts.health().guarded(work);
        } catch (RuntimeException failure) {
            closeShadow();
            throw failure;
        } finally {
            building.unlock();
        }
    }

    private void closeShadow() {
        parts.deletions().stop();
        if (shadow != null) {
            shadow.close();
            shadow = null;
        }
    }

    void close() {
        building.lock();
        try {
            closeShadow();
        } finally {
            building.unlock();
        }
    }
}
