package dev.larch.index.shard.commit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.lucene.index.IndexCommit;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.SnapshotDeletionPolicy;
import org.apache.lucene.store.AlreadyClosedException;
import org.apache.lucene.store.Directory;

/** A Lucene commit whose files stay on disk until this is closed. They are the shard's whole state at a position. */
public final class HeldCommit implements AutoCloseable {
    private final IndexWriter writer;
    private final SnapshotDeletionPolicy policy;
    private final IndexCommit commit;
    private final Path folder;
    private final List<String> files;
    private final CommitData data;
    private final AtomicBoolean closed = new AtomicBoolean();

    public HeldCommit(IndexWriter writer, Path folder) throws IOException {
        this.writer = writer;
        this.policy = (SnapshotDeletionPolicy) writer.getConfig().getIndexDeletionPolicy();
        this.commit = policy.snapshot();
        this.folder = folder;
        this.files = List.copyOf(commit.getFileNames());
        this.data = CommitData.read(commit.getUserData());
    }

    public List<String> files() {
        return files;
    }

    /** The folder that holds the files. */
    public Path folder() {
        return folder;
    }

    public Directory directory() {
        return commit.getDirectory();
    }

    public IndexCommit commit() {
        return commit;
    }

    /** The last log entry that the commit holds. */
    public long position() {
        return data.position();
    }

    public long primaryTerm() {
        return data.primaryTerm();
    }

    @Override
    public void close() {
        try {
            if (closed.compareAndSet(false, true) && writer.isOpen()) {
                policy.release(commit);
                writer.deleteUnusedFiles();
            }
        } catch (AlreadyClosedException _) {
            // The next writer deletes the files.
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
