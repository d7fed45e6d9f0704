package dev.larch.cluster.shards;

import dev.larch.cluster.disk.DiskThreads;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.log.EntryLog;
import dev.larch.cluster.log.LocalLog;
import dev.larch.cluster.log.StateMachine;
import dev.larch.cluster.machine.ShardMachine;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.ShardId;
import dev.larch.index.shard.entry.ShardEntry;
import dev.larch.index.shard.entry.WriteResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The place of one shard on this node: its folder, and the copy while that is open. One thread at a time changes it. */
public final class CopySlot {
    private static final Logger LOG = LoggerFactory.getLogger(CopySlot.class);

    private final ShardId id;
    private final ShardContext context;
    private final Path folder;
    private final Runnable wake;
    private volatile @Nullable ShardCopy copy;
    private volatile @Nullable LarchException failure;
    private volatile @Nullable RecoveryProgress progress;
    private @Nullable CountingMachine<ShardEntry, List<WriteResult>> machine;
    private @Nullable IndexMetadata newestIndex;

    /** Opens the log of a copy, and replays it. */
    public interface LogOpener {
        EntryLog<ShardEntry, List<WriteResult>> open(
                StateMachine<ShardEntry, List<WriteResult>> machine, LoggedCalls calls);
    }

    CopySlot(ShardId id, ShardContext context, Runnable wake) {
        this.id = id;
        this.context = context;
        this.folder = context.folder().shardFolder(id);
        this.wake = wake;
    }

    public ShardId id() {
        return id;
    }

    public Path folder() {
        return folder;
    }

    public Path localLogFolder() {
        return folder.resolve("log");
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
        context.disk().run(() -> {
            IndexSchemas.Built built = context.schemas().of(index);
            Shard shard = Shard.open(id, folder, built.schema(), built.mappingVersion(), context.resources());
            try {
                if (progress != null) {
                    progress.replaying();
                }
                CountingMachine<ShardEntry, List<WriteResult>> opened = new CountingMachine<>(new ShardMachine(shard));
                LoggedCalls calls = new LoggedCalls(System::nanoTime);
                CopyLog log = new CopyLog(
                        id,
                        logOpener.open(opened, calls),
                        calls,
                        () -> context.service().masterId() != null);
                shard.onFlushNeeded(log::checkpoint);
                shard.onFailure(this::fail);
                machine = opened;
                copy = new ShardCopy(id, shard, log, log);
            } catch (RuntimeException failed) {
                shard.close();
                throw failed;
            }
        });
        updateSchema(index);
    }

    public EntryLog<ShardEntry, List<WriteResult>> openLocalLog(
            StateMachine<ShardEntry, List<WriteResult>> target, long term) {
        LocalLog<ShardEntry, List<WriteResult>> log = LocalLog.open(localLogFolder(), target, term);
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
        return Files.exists(folder);
    }

    /** Closes the copy and removes its folder. */
    public void delete() {
        close(false);
        progress = null;
        if (hasFiles()) {
            context.disk().run(() -> DurableFiles.delete(folder));
        }
    }

    public DiskThreads disk() {
        return context.disk();
    }
}
