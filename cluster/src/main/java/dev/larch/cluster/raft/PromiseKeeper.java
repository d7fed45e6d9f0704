package dev.larch.cluster.raft;

import dev.larch.cluster.disk.DurableFiles;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.error.ErrorCode;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.lucene.util.IOUtils;
import org.apache.ratis.server.storage.RaftStorage;
import org.apache.ratis.server.storage.RaftStorageMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a running member's {@link Promises} up to date, and syncs the folders that Ratis does not. Any thread may call
 * it. A new entry costs one small write and no sync, since a record that a power cut leaves behind is still true.
 */
final class PromiseKeeper implements AutoCloseable {
    private static final Duration SYNC_INTERVAL = Duration.ofSeconds(5);

    private final GroupFolder folder;
    private final ReentrantLock writing = new ReentrantLock();
    private volatile Promises promises;
    private volatile Promises synced;
    private volatile Deadline nextSync = Deadline.after(SYNC_INTERVAL);
    private volatile boolean truncated;
    private volatile @Nullable RaftStorage storage;
    private volatile @Nullable RaftStorageMetadata noted;

    /** Not a channel, which an interrupt from Ratis would close. */
    private volatile @Nullable RandomAccessFile file;

    /** Only the thread that writes the log uses it. */
    private @Nullable Path openSegment;

    private interface Step {
        void run() throws IOException;
    }

    PromiseKeeper(GroupFolder folder, Promises promises) {
        this.folder = folder;
        this.promises = promises;
        this.synced = promises;
    }

    /** To be called once Ratis has made or opened the folder. */
    void open(RaftStorage opened) throws IOException {
        Path path = Promises.file(folder.root());
        if (!Files.exists(path)) {
            folder.syncLogFolder();
            DurableFiles.replace(path, promises.toBytes());
        }
        file = new RandomAccessFile(path.toFile(), "rw");
        storage = opened;
    }

    Promises promises() {
        return promises;
    }

    /** To be called before anyone hears of this member's term or vote. */
    void keepVote() {
        if (!storedVote().equals(noted)) {
            exclusively(() -> {
                RaftStorageMetadata vote = storedVote();
                folder.syncLogFolder();
                if (vote.getTerm() >= promises.term()) {
                    write(promises.withVote(vote.getTerm(), vote.getVotedFor().toString()));
                }
                noted = vote;
            });
        }
    }

    private RaftStorageMetadata storedVote() {
        try {
            return Objects.requireNonNull(storage).getMetadataFile().getMetadata();
        } catch (IOException failure) {
            throw ErrorCode.IO.error("cannot read the vote in [" + folder.root() + "]", failure);
        }
    }

    /** To be called after Ratis has synced the entries up to the index, and before anyone hears that it has. */
    void keepEntries(long index) {
        if (index > promises.index() || truncated) {
            exclusively(() -> {
                if (truncated) {
                    folder.syncLogFolder();
                }
                write(promises.withIndex(Math.max(index, promises.index())));
            });
        }
    }

    /** To be called before Ratis drops the entries from the index on, which a leader has overruled. */
    void beforeTruncation(long index) {
        exclusively(() -> {
            truncated = true;
            write(promises.withIndex(Math.min(index - 1, promises.index())));
            sync();
        });
    }

    /** To be called when an append, and with it any truncation, has finished and its entries are kept. */
    void afterAppend() {
        truncated = false;
    }

    /** Ratis is about to sync entries. If they are in a new segment, its name must last too. */
    void beforeFlush() throws IOException {
        if (openSegment == null || !Files.exists(openSegment)) {
            openSegment = folder.segments().stream()
                    .filter(Segment::isOpen)
                    .map(Segment::file)
                    .findAny()
                    .orElse(null);
            folder.syncLogFolder();
        }
    }

    /** To be called before entries are trimmed, since the file of the voters can then no longer be checked by them. */
    void keepVoters() {
        exclusively(() -> {
            Promises changed = promises.withVoters(folder.readVoters());
            if (changed.voters() != synced.voters()) {
                folder.syncLogFolder();
                write(changed);
                sync();
            }
        });
    }

    /** Whether {@link #sync} should be called, so that a power cut leaves the record only seconds behind. */
    boolean isSyncDue() {
        return !promises.equals(synced) && nextSync.hasPassed();
    }

    void sync() {
        Promises written = promises;
        try {
            Objects.requireNonNull(file).getFD().sync();
        } catch (IOException failure) {
            throw cannotWrite(failure);
        }
        synced = written;
        nextSync = Deadline.after(SYNC_INTERVAL);
    }

    private void write(Promises changed) throws IOException {
        RandomAccessFile target = Objects.requireNonNull(file);
        target.seek(0);
        target.write(changed.toBytes());
        promises = changed;
    }

    private void exclusively(Step step) {
        writing.lock();
        try {
            step.run();
        } catch (IOException failure) {
            throw cannotWrite(failure);
        } finally {
            writing.unlock();
        }
    }

    private RuntimeException cannotWrite(IOException failure) {
        return ErrorCode.IO.error("cannot write in [" + folder.root() + "]: " + failure.getMessage(), failure);
    }

    @Override
    public void close() {
        exclusively(() -> IOUtils.closeWhileHandlingException(file));
    }
}
