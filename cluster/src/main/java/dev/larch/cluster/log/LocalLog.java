package dev.larch.cluster.log;

import dev.larch.common.concurrent.Futures;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.NavigableMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * A log in checksummed files on this node's disk. An entry is written, and then applied by the appending thread while
 * another thread syncs it. Nothing is created on disk before the first entry.
 *
 * <p>A write that fails, as on a full disk, is taken back and the log stays usable. A sync that fails leaves the disk
 * in an unknown state, so the log then refuses everything until it is opened again.
 */
public final class LocalLog<E, R> implements EntryLog<E, R> {
    private static final int SYNCED_ANCESTORS = 4;

    private final Path folder;
    private final StateMachine<E, R> machine;
    private final long term;
    private final @Nullable SyncedMark mark;
    private final GroupCommit groupCommit;
    private final RandomGenerator random;

    /** Orders entries. It is taken before {@link #syncLock}. */
    private final ReentrantLock appendLock = new ReentrantLock();

    /** Keeps the open file from being closed during a sync. */
    private final ReentrantLock syncLock = new ReentrantLock();

    private final NavigableMap<Path, Long> closedFileSizes;
    private volatile @Nullable LogFile file;

    private volatile boolean fileIsNew;
    private volatile long position;
    private volatile long durablePosition;
    private volatile @Nullable LarchException refusal;
    private volatile Consumer<LarchException> failureListener = _ -> {};

    LocalLog(
            Path folder,
            StateMachine<E, R> machine,
            long term,
            @Nullable SyncedMark mark,
            Executor syncThreads,
            RandomGenerator random)
            throws IOException {
        long checkpointed = machine.checkpointPosition();
        long synced = mark == null ? 0 : mark.reach().position();
        LogReplay replay = new LogReplay(folder, checkpointed);
        replay.read(synced, entry -> {
            var _ = machine.sequence(entry.position(), entry.term(), machine.decode(entry.payload()))
                    .get();
        });
        replay.dropRest();
        this.folder = folder;
        this.machine = machine;
        this.mark = mark;
        this.groupCommit = new GroupCommit(syncThreads, this::sync);
        this.random = random;
        this.term = Math.max(term, replay.term());
        this.closedFileSizes = new ConcurrentSkipListMap<>(replay.fileSizes());
        this.position = replay.position();
        this.durablePosition = replay.position();
        if (mark != null) {
            if (position > Math.max(synced, checkpointed)) {
                // The last run may have ended before the name of its file was on disk.
                syncFolders();
            }
            mark.opened(position);
        }
    }

    /** The listener is told once, on any thread, if the log breaks. It must not block. */
    public void onFailure(Consumer<LarchException> listener) {
        failureListener = listener;
    }

    @Override
    public CompletableFuture<R> appendAsync(E entry) {
        try {
            byte[] payload = machine.encode(entry);
            int checksum = RecordHeader.checksum(payload);
            CompletableFuture<Boolean> durable;
            Supplier<R> step;
            appendLock.lock();
            try {
                write(payload, checksum);
                durable = groupCommit.request();
                step = breakingOnFailure(() -> machine.sequence(position, term, entry));
            } finally {
                appendLock.unlock();
            }
            R result = breakingOnFailure(step);
            return durable.thenApply(_ -> result);
        } catch (RuntimeException failure) {
            return CompletableFuture.failedFuture(failure);
        }
    }

    private void write(byte[] payload, int checksum) {
        requireUsable();
        // An interrupt would close the file for every other writer.
        boolean interrupted = Thread.interrupted();
        try {
            openFile().append(new RecordHeader(payload.length, position + 1, term, durablePosition, checksum), payload);
            position = position + 1;
        } catch (IOException failure) {
            discardPartialRecord();
            throw ErrorCode.IO.error("cannot write to the log in [" + folder + "]: " + failure.getMessage());
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private LogFile openFile() throws IOException {
        LogFile current = file;
        if (current == null) {
            Files.createDirectories(folder);
            current = new LogFile(LogFile.newPath(folder, position + 1, random.nextInt()));
            fileIsNew = true;
            file = current;
        }
        return current;
    }

    private void discardPartialRecord() {
        try {
            LogFile current = file;
            if (current != null) {
                current.discardPartialRecord();
            }
        } catch (IOException failure) {
            throw broken(failure);
        }
    }

    private <T> T breakingOnFailure(Supplier<T> work) {
        try {
            return work.get();
        } catch (RuntimeException | Error failure) {
            throw broken(failure);
        }
    }

    private void sync() {
        syncLock.lock();
        try {
            long target = position;
            LogFile current = file;
            if (current != null && target > durablePosition) {
                requireUsable();
                current.sync();
                if (fileIsNew) {
                    syncFolders();
                    fileIsNew = false;
                }
                durablePosition = target;
                if (mark != null) {
                    mark.advance(target);
                }
            } else if (target > durablePosition) {
                requireUsable();
            }
        } catch (IOException failure) {
            throw broken(failure);
        } finally {
            syncLock.unlock();
        }
    }

    /** The folders of a new shard are made without syncs of their own, and become durable with its first entry. */
    private void syncFolders() throws IOException {
        Path current = folder;
        for (int level = 0; level < SYNCED_ANCESTORS && current != null; level++) {
            if (Files.isWritable(current)) {
                IOUtils.fsync(current, true);
            }
            current = current.getParent();
        }
    }

    /** With one copy, whatever was acknowledged has been applied here. */
    @Override
    public void awaitCurrent() {}

    @Override
    public void awaitDurable() {
        if (position > durablePosition) {
            Futures.await(groupCommit.request());
        }
    }

    @Override
    public void checkpoint() {
        appendLock.lock();
        try {
            requireUsable();
            closeFile();
        } finally {
            appendLock.unlock();
        }
        long checkpointed = machine.checkpoint();
        appendLock.lock();
        try {
            trim(checkpointed);
        } catch (IOException failure) {
            throw ErrorCode.IO.error("cannot trim the log in [" + folder + "]", failure);
        } finally {
            appendLock.unlock();
        }
    }

    private void trim(long checkpointed) throws IOException {
        LogFile current = file;
        long endOfClosed = current == null ? position + 1 : LogFile.firstPosition(current.path());
        for (Path closed : closedFileSizes.keySet()) {
            Path following = closedFileSizes.higherKey(closed);
            if ((following == null ? endOfClosed : LogFile.firstPosition(following)) <= checkpointed + 1) {
                Files.deleteIfExists(closed);
                closedFileSizes.remove(closed);
            }
        }
    }

    /** A file is whole on disk before the next is begun, so only the last one can have a torn tail. */
    private void closeFile() {
        syncLock.lock();
        try (LogFile current = file) {
            if (current != null && current.length() == 0) {
                Files.deleteIfExists(current.path());
            } else if (current != null) {
                closedFileSizes.put(current.path(), current.length());
                if (refusal == null) {
                    sync();
                }
            }
        } catch (IOException failure) {
            throw broken(failure);
        } finally {
            file = null;
            if (mark != null) {
                mark.release();
            }
            syncLock.unlock();
        }
    }

    private void requireUsable() {
        LarchException reason = refusal;
        if (reason != null) {
            throw reason.code().error(reason.reason());
        }
    }

    private synchronized LarchException broken(Throwable cause) {
        LarchException failure =
                ErrorCode.ENGINE.error("the log in [" + folder + "] has failed: " + cause.getMessage(), cause);
        if (refusal == null) {
            refusal = failure;
            failureListener.accept(failure);
        }
        return failure;
    }

    @Override
    public long term() {
        return term;
    }

    @Override
    public long sizeInBytes() {
        LogFile current = file;
        long closed = closedFileSizes.values().stream().mapToLong(size -> size).sum();
        return closed + (current == null ? 0 : current.length());
    }

    @Override
    public void close() {
        appendLock.lock();
        try {
            closeFile();
        } finally {
            refusal = ErrorCode.ILLEGAL_INDEX_SHARD_STATE.error("the log in [" + folder + "] is closed");
            appendLock.unlock();
        }
    }
}
