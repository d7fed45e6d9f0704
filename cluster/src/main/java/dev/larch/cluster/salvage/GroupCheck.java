package dev.larch.cluster.salvage;

import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.disk.DroppedFiles;
import dev.larch.cluster.group.GroupFile;
import dev.larch.cluster.raft.ClosedMember;
import dev.larch.common.error.LarchException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Reads a node's part in one consensus group: the file that names the group, and the replicated log. */
final class GroupCheck {
    private final Path groups;
    private final Path home;
    private @Nullable GroupFile file;
    private @Nullable String unreadable;

    GroupCheck(DataFolder data, Path home) {
        this.groups = data.groupsFolder();
        this.home = home;
        try {
            file = GroupFile.read(home);
        } catch (LarchException failure) {
            unreadable = failure.reason();
        }
    }

    boolean isMember() {
        return file != null || unreadable != null;
    }

    /** Whether the member is known to keep the log alone, or to be in the midst of getting its files. */
    boolean lacksData() {
        return file != null && !file.hasCheckpoint();
    }

    /** What is wrong with data that ends at the position, or null. */
    @Nullable
    String dataProblem(long checkpointPosition) {
        return file == null || checkpointPosition >= file.position()
                ? null
                : "the data in [" + home + "] reached entry " + file.position() + ", but now ends at "
                        + checkpointPosition;
    }

    /** What is wrong with the log or with the file that names it, or null. */
    @Nullable
    String logProblem() {
        try {
            if (file != null) {
                memberOf(file).inspectLog(GroupFile.isOfFirstFormat(home));
            }
            return unreadable;
        } catch (LarchException failure) {
            return failure.reason();
        }
    }

    /** Ends the membership. The node then neither votes nor offers its files until a leader has taken it back. */
    void drop(DroppedFiles dropped) {
        GroupFile.files(home).forEach(dropped::move);
        if (file != null) {
            dropped.move(memberOf(file).logFolder());
        }
    }

    private ClosedMember memberOf(GroupFile named) {
        return new ClosedMember(groups, named.identity().id());
    }
}
