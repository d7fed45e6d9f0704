package dev.larch.index.shard;

import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Settings;
import dev.larch.index.mapping.ParsedDocument;
import dev.larch.index.shard.entry.DocumentVersion;
import dev.larch.index.shard.entry.DocumentWrite;
import dev.larch.index.shard.entry.ExpireUpTo;
import dev.larch.index.shard.entry.FreezeWrites;
import dev.larch.index.shard.entry.ShardEntry;
import dev.larch.index.shard.entry.SwitchMapping;
import dev.larch.index.shard.entry.ThawWrites;
import dev.larch.index.shard.entry.WriteBatch;
import dev.larch.index.shard.entry.WriteKind;
import dev.larch.index.shard.entry.WriteOutcome;
import dev.larch.index.shard.entry.WriteResult;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * The serial part of applying a shard's log: it checks versions and hands out sequence numbers. What it returns puts
 * the documents into Lucene, and runs beside other such steps.
 */
final class Sequencer {
    private static final int SLICE = 64;

    /** Smaller batches go to Lucene from one thread, and so keep their order in a segment. */
    private static final int PARALLEL_FROM = 512;

    /** Small batches come from applications, which often read what they wrote; large ones come from loaders. */
    private static final int KEEP_SOURCES_UP_TO = 32;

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
        return List::of;
    }

    private Supplier<List<WriteResult>> sequence(WriteBatch batch) throws IOException {
        tombstones.forgetUpTo(batch.timeMillis() - batch.tombstoneMillis());
        BatchRun run = new BatchRun(batch);
        try {
            for (int index = 0; index < run.results.length; index++) {
                run.sequence(index);
            }
        } finally {
            maxSeqNo = run.seqNo;
            run.releaseReader();
        }
        SharedLoop loop = new SharedLoop(run.results.length, SLICE, run::apply);
        unfinished.add(loop);
        return () -> {
            if (run.results.length >= PARALLEL_FROM) {
                loop.invite(parts.resources().pools().executor(Pool.WRITE));
            }
            loop.finish();
            unfinished.remove(loop);
            return Arrays.asList(run.results);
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

    long expiredUpTo() {
        return expiredUpTo;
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

    /** One batch on its way from the log to Lucene. */
    private final class BatchRun {
        private final WriteBatch batch;
        private final DocumentIndexer indexer;
        private final @Nullable List<@Nullable ParsedDocument> parsed;
        private final RecentWrites.View recent = parts.recent().view();
        private final boolean keepsSources;
        private final boolean recordsGeneratedIds;
        private final long term = primaryTerm;
        private final long nowMillis;
        private final WriteResult[] results;
        private final @Nullable SequencedWrite[] accepted;
        private long seqNo = maxSeqNo;
        private @Nullable VersionLookup lookup;

        BatchRun(WriteBatch batch) {
            this.batch = batch;
            int size = batch.writes().size();
            indexer = new DocumentIndexer(
                    parts.writer(), parts.schemas().advance(batch.mappingVersion(), batch.mappings()), slowLog);
            parsed = batch.mappingVersion() == parts.schemas().loggedVersion() ? batch.parsed() : null;
            keepsSources = size <= KEEP_SOURCES_UP_TO || parts.recent().keepsSources();
            recordsGeneratedIds = parts.recent().recordsGeneratedIds();
            nowMillis = Math.max(batch.timeMillis(), expiredUpTo);
            results = new WriteResult[size];
            accepted = new SequencedWrite[size];
        }

        void sequence(int index) throws IOException {
            DocumentWrite write = batch.writes().get(index);
            BytesRef key = indexer.schema().key(write.type(), write.id());
            SequencedWrite previous = write.generatedId() ? null : recent.find(key);
            DocumentVersion stored = previous != null ? previous.numbers() : write.generatedId() ? null : lookUp(key);
            boolean exists = stored != null && stored.isLiveAt(nowMillis);
            DocumentVersion last = exists || write.generatedId() ? stored : tombstones.get(key);
            String conflict = exists && last != null && write.kind() == WriteKind.CREATE
                    ? "document already exists (current version [" + last.version() + "])"
                    : write.condition().conflictWith(last);
            if (conflict != null) {
                results[index] = WriteResult.failed(parts.id().versionConflict(write.id(), conflict));
                return;
            }
            boolean deletes = write.kind() == WriteKind.DELETE;
            DocumentVersion numbers = new DocumentVersion(
                    write.condition().nextVersion(last),
                    ++seqNo,
                    term,
                    write.extras().expiresAt(),
                    deletes);
            if (deletes) {
                tombstones.add(key, numbers.version(), batch.timeMillis());
                parts.deletions().deleted(key);
                results[index] = WriteResult.of(exists ? WriteOutcome.DELETED : WriteOutcome.NOT_FOUND, numbers);
            } else {
                if (last != null && last.deleted()) {
                    tombstones.remove(key);
                }
                results[index] = WriteResult.of(exists ? WriteOutcome.UPDATED : WriteOutcome.CREATED, numbers);
            }
            SequencedWrite.Work work = new SequencedWrite.Work(
                    indexer, write, parsed == null ? null : parsed.get(index), stored != null && !stored.deleted());
            accepted[index] = record(key, numbers, work, previous);
        }

        private SequencedWrite record(
                BytesRef key, DocumentVersion numbers, SequencedWrite.Work work, @Nullable SequencedWrite previous) {
            recent.current().noteExpiry(numbers.expiresAt());
            if (work.write().generatedId() && !recordsGeneratedIds) {
                recent.current().skipGeneratedId();
                return new SequencedWrite(key, numbers, work, null);
            }
            SequencedWrite sequenced = new SequencedWrite(key, numbers, work, retain(work));
            sequenced.follows(previous);
            recent.current().put(key, sequenced);
            return sequenced;
        }

        /** Only a source that is stored as it came can stand in for the stored one. */
        private @Nullable DocumentWrite retain(SequencedWrite.Work work) {
            ParsedDocument document = work.parsed();
            boolean verbatim = document != null
                    && document.filteredSource() == null
                    && indexer.schema().mapping().sourceEnabled();
            return keepsSources && verbatim ? work.write().withOwnSource() : null;
        }

        private @Nullable DocumentVersion lookUp(BytesRef key) throws IOException {
            if (lookup == null) {
                ReaderState state = parts.readers().acquireRealtime();
                lookup = new VersionLookup(
                        state, new DocumentFinder(state.reader()), new StoredDocuments(state.reader()));
            }
            int document = lookup.finder().find(key);
            return document < 0 ? null : lookup.documents().numbers(document);
        }

        void releaseReader() {
            if (lookup != null) {
                lookup.state().release();
                lookup = null;
            }
        }

        void apply(int index) {
            SequencedWrite write = accepted[index];
            if (write != null) {
                write.apply();
                LarchException failure = write.failure();
                if (failure != null) {
                    results[index] = WriteResult.failed(failure);
                }
            }
        }
    }

    private record VersionLookup(ReaderState state, DocumentFinder finder, StoredDocuments documents) {}
}
