package dev.larch.cluster.shards;

import dev.larch.cluster.disk.DiskThreads;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.log.EntryLog;
import dev.larch.cluster.log.LocalLog;
import dev.larch.cluster.log.Reach;
import dev.larch.cluster.log.StateMachine;
import dev.larch.cluster.log.SyncedMark;
import dev.larch.cluster.machine.ShardMachine;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.commit.StoredCommit;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.entry.ShardEntry;
import dev.larch.index.shard.entry.WriteResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The place of one shard on this node: its folder, and the copy while that is open. One thread at a time changes it. */
public final class CopySlot {
    private static final Logger LOG = LoggerFactory.getLogger(CopySlot.class);

    private final ShardId id;
    private final ShardContext context;
    private final Path folder;
    private final CopyFiles files;
    private final Runnable wake;
    private volatile @Nullable ShardCopy copy;
    private volatile @Nullable LarchException failure;
    private volatile @Nullable RecoveryProgress progress;
    private @Nullable CountingMachine<ShardEntry, List<WriteResult>> machine;
    private @Nullable IndexMetadata newestIndex;
    private Reach recorded = Reach.nothing(0);
    private volatile long openedGeneration;
    private volatile @Nullable SyncedMark mark;
    private volatile @Nullable ShardCopy unverified;

    /** Opens the log of a copy, and replays it. */
    public interface LogOpener {
        EntryLog<ShardEntry, List<WriteResult>> open(
                StateMachine<ShardEntry, List<WriteResult>> machine, LoggedCalls calls);
    }

    CopySlot(ShardId id, ShardContext context, Runnable wake) {
        this.id = id;
        this.context = context;
        this.folder = context.folder().shardFolder(id);
        this.files = new CopyFiles(id, context.folder());
        this.wake = wake;
    }

    public ShardId id() {
        return id;
    }

    public Path folder() {
        return folder;
    }

    public Path localLogFolder() {
        return files.logFolder();
    }

    CopyFiles files() {
        return files;
    }

    /** Takes note of what the cluster state knows of the shard's data. */
    void expect(Reach recordedInState) {
        recorded = recordedInState;
    }

    /** How far the files must reach for a local log to be opened on them. */
    Reach expected() {
        return files.expected(recorded);
    }

    /** What the open copy is sure to hold, if it is the primary. Of a replicated one that is only some commit. */
    @Nullable
    Reach reach() {
        ShardCopy open = copy;
        SyncedMark current = mark;
        if (open == null || !open.isPrimary()) {
            return null;
        }
        return open.isReplicated() || current == null ? new Reach(openedGeneration, 0, true) : current.reach();
    }

    /** The open copy, if the files that it was opened on have yet to be read whole. */
    @Nullable
    ShardCopy unverifiedCopy() {
        return unverified;
    }

    synchronized void verified(ShardCopy checked) {
        if (unverified == checked) {
            unverified = null;
        }
    }

    public @Nullable ShardCopy copy() {
        return copy;
    }

    /** The log of the open copy. */
    public CopyLog log() {
        return Objects.requireNonNull(copy).copyLog();
    }

    /** The state machine of the open copy. */
    public StateMachine<ShardEntry, List<WriteResult>> machine() {
        return Objects.requireNonNull(machine);
    }

    /** Asks for another look at the shard soon. Any thread may call this. */
    public void wake() {
        wake.run();
    }

    /** Says that the copy is broken. Any thread may call this. */
    public void fail(LarchException cause) {
        if (failure == null) {
            failure = cause;
        }
        wake();
    }

    @Nullable
    LarchException takeFailure() {
        LarchException taken = failure;
        failure = null;
        return taken;
    }

    public RecoveryProgress beginRecovery(String type, boolean primary, JsonObject source) {
        RecoveryProgress begun =
                new RecoveryProgress(id, type, primary, source, context.clock().millis());
        progress = begun;
        return begun;
    }

    void finishRecovery() {
        if (progress != null && machine != null) {
            progress.finish(context.clock().millis(), machine.entries());
        }
    }

    @Nullable
    CopyRecovery recovery() {
        RecoveryProgress current = progress;
        return current == null ? null : current.snapshot();
    }

    /** Opens the Lucene files, and lets the function bring them up to date with a log. */
    public void open(IndexMetadata index, LogOpener logOpener) {
        open(index, files::checkReplicated, logOpener);
    }

    /** Opens the only copy of a shard with its local log, unless files are missing that it is known to have had. */
    void openAlone(IndexMetadata index, long term) {
        open(index, () -> files.checkAlone(expected()), (target, _) -> openLocalLog(target, term));
    }

    private void open(IndexMetadata index, BooleanSupplier check, LogOpener logOpener) {
        context.disk().run(() -> {
            boolean leftToVerify = check.getAsBoolean();
            IndexSchemas.Built built = context.schemas().of(index);
            Shard shard = Shard.open(id, folder, built.schema(), built.mappingVersion(), context.resources());
            try {
                if (progress != null) {
                    progress.replaying();
                }
                CountingMachine<ShardEntry, List<WriteResult>> opened = new CountingMachine<>(new ShardMachine(shard));
                LoggedCalls calls = new LoggedCalls(context.scheduler()::nanos);
                CopyLog log = new CopyLog(
                        id,
                        logOpener.open(opened, calls),
                        calls,
                        () -> context.service().masterId() != null);
                shard.onFlushNeeded(log::checkpoint);
                shard.onFailure(this::fail);
                machine = opened;
                openedGeneration = recorded.generation();
                context.indexFolders().begin(index);
                copy = new ShardCopy(id, shard, log, log);
                unverified = leftToVerify ? copy : null;
            } catch (RuntimeException failed) {
                shard.close();
                throw failed;
            }
        });
        updateSchema(index);
    }

    public EntryLog<ShardEntry, List<WriteResult>> openLocalLog(
            StateMachine<ShardEntry, List<WriteResult>> target, long term) {
        Reach start = new Reach(recorded.generation(), expected().position(), StoredCommit.exists(folder));
        SyncedMark opened = new SyncedMark(files.markFile(), start);
        LocalLog<ShardEntry, List<WriteResult>> log = context.logs().open(localLogFolder(), target, term, opened);
        mark = opened;
        log.onFailure(this::fail);
        return log;
    }

    /** Gives the open copy the newest schema, or keeps it for one that is being opened. Any thread may call this. */
    synchronized void updateSchema(IndexMetadata index) {
        if (newestIndex == null
                || (index.mappingVersion() >= newestIndex.mappingVersion()
                        && index.settingsVersion() >= newestIndex.settingsVersion())) {
            newestIndex = index;
        }
        ShardCopy open = copy;
        if (open != null) {
            try {
                IndexSchemas.Built built = context.schemas().of(newestIndex);
                open.shard().updateSchema(built.schema(), built.mappingVersion());
            } catch (RuntimeException failed) {
                fail(LarchException.from(failed));
            }
        }
    }

    /** Closes the copy if it is open. A checkpoint spares the next start the replay; the log has everything anyway. */
    public void close(boolean checkpoint) {
        ShardCopy open;
        synchronized (this) {
            open = copy;
            copy = null;
            unverified = null;
        }
        if (open == null) {
            return;
        }
        context.closeListeners().forEach(listener -> quietly(() -> listener.accept(id)));
        if (checkpoint) {
            quietly(open::flush);
        }
        quietly(open.copyLog()::close);
        quietly(open.shard()::close);
        machine = null;
        mark = null;
        progress = null;
        failure = null;
    }

    private void quietly(Runnable step) {
        try {
            context.disk().run(step);
        } catch (RuntimeException failed) {
            LOG.warn("A step of closing {} failed: {}", id, failed.toString());
        }
    }

    public boolean hasFiles() {
        return Files.exists(folder) || Files.exists(files.markFile());
    }

    /** Closes the copy and removes its folder and its mark. */
    public void delete() {
        close(false);
        progress = null;
        if (hasFiles()) {
            context.disk().run(() -> {
                DurableFiles.delete(files.markFile());
                DurableFiles.delete(folder);
            });
        }
    }

    public DiskThreads disk() {
        return context.disk();
    }
}
