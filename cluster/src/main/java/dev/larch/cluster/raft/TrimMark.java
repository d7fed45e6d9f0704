package dev.larch.cluster.raft;

import dev.larch.cluster.disk.DurableFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.lucene.util.IOUtils;
import org.apache.ratis.server.protocol.TermIndex;
import org.apache.ratis.server.raftlog.RaftLog;
import org.apache.ratis.server.storage.FileInfo;
import org.apache.ratis.server.storage.RaftStorage;
import org.apache.ratis.statemachine.SnapshotInfo;
import org.apache.ratis.statemachine.SnapshotRetentionPolicy;
import org.apache.ratis.statemachine.StateMachineStorage;
import org.apache.ratis.statemachine.impl.SingleFileSnapshotInfo;
import org.jspecify.annotations.Nullable;

/**
 * The point up to which a member's log may be gone. To Ratis it is the snapshot, and it is all that Ratis sends to a
 * member that is too far behind; the data then follows from another copy. It is kept as the name of a file.
 */
final class TrimMark implements StateMachineStorage {
    private static final Pattern NAME = Pattern.compile("trimmed\\.(\\d+)_(\\d+)");

    private final Path folder;
    private volatile @Nullable SnapshotInfo mark;

    TrimMark(Path groupFolder) {
        folder = groupFolder.resolve("sm");
    }

    long index() {
        SnapshotInfo current = mark;
        return current == null ? RaftLog.INVALID_LOG_INDEX : current.getIndex();
    }

    synchronized void reload() {
        for (String name : DurableFiles.list(folder)) {
            Matcher parts = NAME.matcher(name);
            if (parts.matches() && Long.parseLong(parts.group(2)) > index()) {
                mark = snapshot(TermIndex.valueOf(Long.parseLong(parts.group(1)), Long.parseLong(parts.group(2))));
            }
        }
    }

    /** Makes a mark that Ratis has received as durable as one of our own. */
    synchronized void sync() throws IOException {
        IOUtils.fsync(folder, true);
        IOUtils.fsync(Objects.requireNonNull(folder.getParent()), true);
    }

    /** Only the name counts, but Ratis sends the file, and for that it needs a byte. */
    synchronized void restoreFile() throws IOException {
        DurableFiles.createFolder(folder);
        SnapshotInfo current = mark;
        if (current != null && file(current.getTermIndex()).toFile().length() != 1) {
            DurableFiles.replace(file(current.getTermIndex()), new byte[1]);
        }
    }

    synchronized void advance(TermIndex point) {
        if (point.getIndex() > index()) {
            SnapshotInfo previous = mark;
            DurableFiles.replace(file(point), new byte[1]);
            mark = snapshot(point);
            if (previous != null) {
                DurableFiles.delete(file(previous.getTermIndex()));
            }
        }
    }

    private SnapshotInfo snapshot(TermIndex point) {
        return new SingleFileSnapshotInfo(new FileInfo(file(point), null), point);
    }

    private Path file(TermIndex point) {
        return folder.resolve("trimmed." + point.getTerm() + "_" + point.getIndex());
    }

    @Override
    public void init(RaftStorage storage) {
        reload();
    }

    @Override
    public @Nullable SnapshotInfo getLatestSnapshot() {
        return mark;
    }

    /** There is nothing to prepare. */
    @Override
    public void format() {}

    /** {@link #advance} keeps only the newest mark. */
    @Override
    public void cleanupOldSnapshots(SnapshotRetentionPolicy policy) {}
}
