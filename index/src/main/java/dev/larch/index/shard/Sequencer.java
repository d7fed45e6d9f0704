package dev.larch.index.shard;

import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.SharedLoop;
import dev.larch.common.settings.Settings;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.shard.commit.CommitData;
import dev.larch.index.shard.commit.MigrationMarks;
import dev.larch.index.shard.definition.Schemas;
import dev.larch.index.shard.definition.SlowIndexingLog;
import dev.larch.index.shard.entry.ExpireUpTo;
import dev.larch.index.shard.entry.FreezeWrites;
import dev.larch.index.shard.entry.ShardEntry;
import dev.larch.index.shard.entry.SwitchMapping;
import dev.larch.index.shard.entry.ThawWrites;
import dev.larch.index.shard.entry.WriteBatch;
import dev.larch.index.shard.entry.WriteResult;
import dev.larch.index.shard.indexing.DocumentIndexer;
import dev.larch.index.shard.readers.Expiry;
import dev.larch.index.shard.recent.Tombstones;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The serial part of applying a shard's log: it checks versions and hands out sequence numbers. What it returns puts
 * the documents into Lucene, and runs beside other such steps.
 */
final class Sequencer {

    /** Smaller batches go to Lucene from one thread, and so keep their order in a segment. */
    private static final int PARALLEL_FROM = 512;

    private final ShardParts parts;
    private final Tombstones tombstones;
    private final ReentrantLock gate = new ReentrantLock();
    private final Set<SharedLoop> unfinished = ConcurrentHashMap.newKeySet();
    private volatile long position;
    private volatile long maxSeqNo;
    private volatile long primaryTerm;
    private volatile long expiredUpTo;
    private volatile MigrationMarks marks;
    private volatile @Nullable SlowIndexingLog slowLog;

    Sequencer(ShardParts parts, CommitData commit) throws IOException {
        this.parts = parts;
        this.tombstones = Tombstones.decode(commit.tombstones());
        this.position = commit.position();
        this.maxSeqNo = commit.maxSeqNo();
        this.primaryTerm = commit.primaryTerm();
        this.expiredUpTo = commit.expiredUpTo();
        this.marks = commit.migration();
    }

    /** A batch that meets a migration is turned away whole, with no results, and has to be prepared again. */
    Supplier<List<WriteResult>> sequence(long entryPosition, long term, ShardEntry entry) throws IOException {
        gate.lock();
        try {
            primaryTerm = Math.max(primaryTerm, term);
            Supplier<List<WriteResult>> step = switch (entry) {
                case WriteBatch batch ->
                    marks.frozen() || batch.mappingVersion() < marks.migratedAt() ? List::of : sequence(batch);
                case ExpireUpTo expire -> expire(expire.millis());
                case FreezeWrites freeze -> freeze(freeze);
                case ThawWrites thaw -> thaw(thaw.attempt(), marks.migratedAt());
                case SwitchMapping switched -> thaw(switched.attempt(), switched.mappingVersion());
            };
            position = entryPosition;
            return step;
        } finally {
            gate.unlock();
        }
    }

    private Supplier<List<WriteResult>> freeze(FreezeWrites entry) {
        if (entry.attempt() > marks.attempt()) {
            finishSteps();
            parts.schemas().freeze(entry);
            marks = new MigrationMarks(entry.attempt(), true, marks.migratedAt());
        }
        return List::of;
    }

    private Supplier<List<WriteResult>> thaw(long attempt, long migratedAt) {
        if (marks.isFrozenBy(attempt)) {
            parts.schemas().thaw();
            marks = new MigrationMarks(attempt, false, migratedAt);
        }
        return List::of;
    }

    private Supplier<List<WriteResult>> expire(long millis) throws IOException {
        finishSteps();
        expiredUpTo = Math.max(expiredUpTo, millis);
        parts.writer().deleteDocuments(Expiry.expiredAt(millis));
        parts.deletions().deletedUnknownKeys();
        return List::of;
    }

    private Supplier<List<WriteResult>> sequence(WriteBatch batch) throws IOException {
        IndexSchema schema = parts.schemas().advance(batch.mappingVersion(), batch.mappings());
        BatchSequence sequence = new BatchSequence(
                parts,
                tombstones,
                batch,
                new DocumentIndexer(parts.writer(), schema, slowLog, parts.resources(), false));
        maxSeqNo = sequence.number(maxSeqNo, primaryTerm, Math.max(batch.timeMillis(), expiredUpTo));
        SharedLoop loop = sequence.indexing();
        unfinished.add(loop);
        return () -> {
            if (batch.writes().size() >= PARALLEL_FROM) {
                loop.invite(parts.resources().pools().executor(Pool.WRITE));
            }
            loop.finish();
            unfinished.remove(loop);
            return sequence.finish();
        };
    }

    /** Sets the recent writes aside for a reopen, and returns when all of them are in Lucene. */
    void setRecentWritesAside() {
        gate.lock();
        try {
            parts.recent().setAside();
        } finally {
            gate.unlock();
        }
        finishSteps();
    }

    /** Stops sequencing until {@link #resume} on the same thread, and returns once Lucene has every write. */
    void pause() {
        gate.lock();
        try {
            finishSteps();
        } catch (RuntimeException failure) {
            gate.unlock();
            throw failure;
        }
    }

    /** Does nothing if this thread has already resumed. */
    void resume() {
        if (gate.isHeldByCurrentThread()) {
            gate.unlock();
        }
    }

    /** To be called during a pause. */
    CommitData state() throws IOException {
        Schemas schemas = parts.schemas();
        return new CommitData(
                position,
                maxSeqNo,
                primaryTerm,
                expiredUpTo,
                schemas.loggedVersion(),
                schemas.loggedMappings(),
                marks,
                tombstones.encode());
    }

    private void finishSteps() {
        List.copyOf(unfinished).forEach(SharedLoop::finish);
    }

    void configure(Settings settings) {
        slowLog = SlowIndexingLog.of(parts.id(), settings);
    }

    MigrationMarks marks() {
        return marks;
    }

    long position() {
        return position;
    }

    long maxSeqNo() {
        return maxSeqNo;
    }

    long primaryTerm() {
        return primaryTerm;
    }
}
