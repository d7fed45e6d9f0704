package dev.larch.index.shard;

import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Settings;
import dev.larch.index.cost.DocumentRoom;
import dev.larch.index.files.Directories;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.ParsedDocument;
import dev.larch.index.shard.commit.CommitData;
import dev.larch.index.shard.commit.HeldCommit;
import dev.larch.index.shard.commit.ShardFiles;
import dev.larch.index.shard.definition.Schemas;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.definition.ShardSchema;
import dev.larch.index.shard.documents.FoundDocument;
import dev.larch.index.shard.documents.IdLookup;
import dev.larch.index.shard.entry.DocumentWrite;
import dev.larch.index.shard.entry.ExpireUpTo;
import dev.larch.index.shard.entry.ShardEntry;
import dev.larch.index.shard.entry.WriteBatch;
import dev.larch.index.shard.entry.WriteResult;
import dev.larch.index.shard.indexing.ShardResources;
import dev.larch.index.shard.indexing.WriterConfigs;
import dev.larch.index.shard.merge.CountingMergeScheduler;
import dev.larch.index.shard.merge.ForcedMerge;
import dev.larch.index.shard.merge.PatientMergePolicy;
import dev.larch.index.shard.readers.ReaderState;
import dev.larch.index.shard.readers.Readers;
import dev.larch.index.shard.readers.ShardSearcher;
import dev.larch.index.shard.recent.DeletionFeed;
import dev.larch.index.shard.recent.RecentWrites;
import dev.larch.index.shard.stats.SegmentSummary;
import dev.larch.index.shard.stats.ShardCounters;
import dev.larch.index.shard.stats.ShardStats;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.KeepOnlyLastCommitDeletionPolicy;
import org.apache.lucene.index.MergePolicy;
import org.apache.lucene.index.SnapshotDeletionPolicy;
import org.apache.lucene.store.AlreadyClosedException;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * One copy of a shard: a Lucene index that changes only by applying entries of a log. Any thread may use it. After a
 * failure it refuses everything; the log has what the last commit lacks, so opening it again loses nothing.
 */
public final class Shard implements AutoCloseable {

    private final Path folder;
    private final ShardParts parts;
    private final CountingMergeScheduler merges;
    private final Sequencer sequencer;
    private final Refresher refresher;
    private final Committer committer;
    private final ShardMigration migration;
    private final EntryApplier applier;
    private final ShardBuffers buffers;

    private Shard(Path folder, ShardParts parts, CountingMergeScheduler merges, @Nullable CommitData commit)
            throws IOException {
        this.folder = folder;
        this.parts = parts;
        this.merges = merges;
        this.sequencer = new Sequencer(parts, commit == null ? CommitData.EMPTY : commit);
        this.refresher = new Refresher(parts, sequencer);
        this.committer = new Committer(folder, parts, sequencer, commit != null);
        this.migration = new ShardMigration(folder, parts, sequencer, refresher, committer);
        this.applier = new EntryApplier(parts, sequencer, refresher, committer, migration);
        this.buffers = new ShardBuffers(parts, refresher);
        merges.listen(refresher::merged, parts.health()::fail);
        configure(parts.schemas().published().schema().settings());
        parts.resources().register(buffers);
        parts.resources()
                .totals()
                .open(this, parts.id().indexName(), () -> parts.counters().totals(merges.stats()));
    }

    /** Opens the last commit in the folder, or an empty shard if there is none. The log's replay comes next. */
    public static Shard open(
            ShardId id, Path folder, IndexSchema schema, long mappingVersion, ShardResources resources) {
        Directory directory = null;
        IndexWriter writer = null;
        try {
            directory = ShardFiles.open(folder);
            CommitData commit = ShardFiles.readCommit(folder, directory);
            if (commit != null) {
                Directories.deleteOlderCommits(directory);
            }
            CommitData start = commit == null ? CommitData.EMPTY : commit;
            Schemas schemas = new Schemas(ShardSchema.of(schema, mappingVersion), start);
            CountingMergeScheduler merges = new CountingMergeScheduler();

            writer = new IndexWriter(
                    directory,
                    WriterConfigs.create(
                                    schemas::applying,
                                    () -> schemas.published().schema().settings(),
                                    resources)
                            .setMergeScheduler(resources.merging(merges))
                            .setIndexDeletionPolicy(
                                    new SnapshotDeletionPolicy(new KeepOnlyLastCommitDeletionPolicy())));
            ShardParts parts = new ShardParts(
                    id,
                    resources,
                    schemas,
                    writer,
                    new Readers(id, writer, schemas.era()),
                    new RecentWrites(),
                    new DeletionFeed(),
                    new ShardHealth(id, writer),
                    new ShardCounters());
            return new Shard(folder, parts, merges, commit);
        } catch (IOException | RuntimeException cause) {
            IOUtils.closeWhileHandlingException(writer, directory);
            ErrorCode code =
                    cause instanceof CorruptIndexException ? ErrorCode.CORRUPT_INDEX : ErrorCode.RECOVERY_FAILED;
            throw id.describe(code.error("cannot open shard " + id + ": " + cause.getMessage()));
        }
    }

    /** Where a shard keeps its Lucene files. Those of a {@link HeldCommit}, copied here, open as the same shard. */
    public static Path indexFolder(Path shardFolder) {
        return ShardFiles.indexFolder(shardFolder);
    }

    /** Makes Lucene files that came from another index or a snapshot durable, and the start of a new, empty log. */
    public static void adoptFiles(Path shardFolder) {
        try {
            ShardFiles.adopt(shardFolder);
        } catch (IOException cause) {
            throw ErrorCode.RECOVERY_FAILED.error(
                    "cannot start a shard from the files in [" + shardFolder + "]", cause);
        }
    }

    public ShardId id() {
        return parts.id();
    }

    public IndexSchema schema() {
        return parts.schemas().published().schema();
    }

    /** The schema together with the version of its mapping. */
    public ShardSchema versionedSchema() {
        return parts.schemas().published();
    }

    /** Takes up new settings or a new mapping from the cluster state. */
    public void updateSchema(IndexSchema schema, long mappingVersion) {
        ShardSchema previous = parts.schemas().published();
        parts.schemas().announce(ShardSchema.of(schema, mappingVersion));
        if (!schema.settings().equals(previous.schema().settings())
                && parts.writer().isOpen()) {
            configure(schema.settings());

            refresher.intervalChanged();
        }
    }

    private void configure(Settings settings) {
        MergePolicy policy = WriterConfigs.mergePolicy(settings);
        parts.writer()
                .getConfig()
                .setMergePolicy(new PatientMergePolicy(policy, parts.resources().scheduler()::nanos, this::mergeLater));
        merges.configure(settings);
        sequencer.configure(settings);
    }

    private void mergeLater() {
        var _ = parts.resources().pools().schedule(PatientMergePolicy.PAUSE, Pool.MANAGEMENT, () -> {
            try {
                parts.writer().maybeMerge();
            } catch (IOException | AlreadyClosedException cause) {
                parts.health().fail(cause);
            }
        });
    }

    /** The handler checkpoints the log. It runs on the management pool when the log has grown or writes have ended. */
    public void onFlushNeeded(Runnable handler) {
        committer.onFlushNeeded(handler);
    }

    /** The listener is told once, on any thread, if the shard fails. It must not block. */
    public void onFailure(Consumer<LarchException> listener) {
        parts.health().onFailure(listener);
    }

    /** What {@link DocumentWrite#admit} measures a new document against. */
    public DocumentRoom documentRoom() {
        return parts.resources().documentRoom();
    }

    /** The entry for writes that a schema has accepted, stamped with the time. */
    public WriteBatch batchOf(ShardSchema schema, List<DocumentWrite> writes, List<@Nullable ParsedDocument> parsed) {
        boolean logged = parts.schemas().loggedVersion() >= schema.mappingVersion();
        return new WriteBatch(
                parts.resources().clock().millis(),
                schema.tombstoneMillis(),
                schema.mappingVersion(),
                logged ? null : schema.schema().mapping().toJson(),
                writes,
                parsed);
    }

    /** Orders an entry, one call at a time; the step that it returns applies the entry and may run on any thread. */
    public Supplier<List<WriteResult>> sequence(long position, long term, ShardEntry entry) {
        return parts.health().failing(() -> applier.sequence(position, term, entry));
    }

    /** Commits to Lucene, lets go of the memory of recent writes, and returns the position of the last entry that the commit holds. */
    public long commit() {
        long position = parts.health().failing(committer::commit);
        if (refresher.isRealtimeBehind()) {
            refresher.reopen(false);
        }
        return position;
    }

    public long committedPosition() {
        return committer.committedPosition();
    }

    /** The position of the last entry that was sequenced. */
    public long position() {
        return sequencer.position();
    }

    public long maxSeqNo() {
        return sequencer.maxSeqNo();
    }

    public long primaryTerm() {
        return sequencer.primaryTerm();
    }

    /** Holds the last commit. To have it include recent writes, checkpoint the log first. */
    public HeldCommit holdCommit() {
        if (!committer.hasCommit()) {
            commit();
        }
        return parts.health().guarded(() -> new HeldCommit(parts.writer(), indexFolder(folder)));
    }

    /** Returns null if the document does not exist or has expired. */
    public @Nullable FoundDocument get(IdLookup lookup) {
        long start = System.nanoTime();
        long nowMillis = parts.resources().clock().millis();
        FoundDocument found = parts.health()
                .<@Nullable FoundDocument>guarded(() -> new DocumentGetter(parts, refresher).get(lookup, nowMillis));
        (found == null ? parts.counters().missingGets : parts.counters().foundGets).add(1, start);
        return found;
    }

    public void countNoopUpdate() {
        parts.counters().noopUpdates.increment();
    }

    /** What searches see. */
    public ShardSearcher acquireSearcher() {
        parts.health().requireUsable();
        refresher.searching();
        return new ShardSearcher(id(), parts.readers().acquireVisible());
    }

    /** What searches see, for a caller that only watches: it does not count as a search. */
    public ShardSearcher peekSearcher() {
        parts.health().requireUsable();
        return new ShardSearcher(id(), parts.readers().acquireVisible());
    }

    /** A view of every write so far, which does not change what searches see. */
    public ShardSearcher acquireRealtimeSearcher() {
        parts.health().requireUsable();
        refresher.reopen(false);
        return new ShardSearcher(id(), parts.readers().acquireRealtime());
    }

    /** Whether an {@link ExpireUpTo} with this instant may find something to delete. */
    public boolean holdsExpired(long millis) {
        parts.health().requireUsable();
        if (parts.recent().view().earliestExpiry() <= millis) {
            return true;
        }
        ReaderState state = parts.readers().acquireRealtime();
        try {
            return state.earliestExpiry() <= millis;
        } finally {
            state.release();
        }
    }

    /** Makes every write so far searchable. */
    public void refresh() {
        parts.health().requireUsable();
        refresher.reopen(true);
    }

    /** Completes when every write so far is searchable, with true if too many were waiting and it forced a refresh. */
    public CompletableFuture<Boolean> whenVisible() {
        parts.health().requireUsable();
        return refresher.whenVisible();
    }

    /**
     * Merges, and returns when that is done. With a maximum below 1 it only starts the merges that are due anyway.
     * Cancelling the caller's request stops it.
     */
    public void forceMerge(int maxSegments, boolean onlyExpungeDeletes) {
        Cancellation cancellation = RequestScope.current().cancellation();
        parts.health().guarded(() -> {
            refresher.reopen(false);
            ForcedMerge.run(parts.writer(), merges, maxSegments, onlyExpungeDeletes, cancellation);
            refresher.reopen(false);
            return true;
        });
        cancellation.throwIfCancelled();
    }

    public ShardStats stats() {
        refresher.catchUp();
        return parts.health()
                .guarded(() -> new ShardInspector(parts, sequencer, refresher, committer).stats(merges.stats()));
    }

    public List<SegmentSummary> segments() {
        refresher.catchUp();
        return parts.health().guarded(() -> new ShardInspector(parts, sequencer, refresher, committer).segments());
    }

    public ShardMigration migration() {
        return migration;
    }

    /** Closes without a commit. Searchers that are still held stay usable. */
    @Override
    public void close() {
        parts.health().close();
        migration.close();
        parts.resources().unregister(buffers);
        committer.close();
        refresher.close();
        IOUtils.closeWhileHandlingException(
                parts.writer()::rollback, parts.writer().getDirectory());
        parts.resources().totals().close(this);
    }
}
