package dev.larch.cluster.salvage;

import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.disk.DroppedFiles;
import dev.larch.cluster.raft.GroupFile;
import dev.larch.common.error.LarchException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a node's part in one consensus group: the file that names the group, and the group's folder. */
final class GroupCheck {
    private GroupCheck() {}

    static boolean isMember(Path home) {
        return Files.exists(fileIn(home));
    }

    /** Whether the member is meant to have the data, as opposed to the log alone. */
    static boolean hasData(Path home) {
        GroupFile file = readable(home);
        return file != null && file.covered() >= -1;
    }

    static List<String> problems(DataFolder data, Path home, long checkpointPosition) {
        List<String> problems = new ArrayList<>();
        try {
            GroupFile file = GroupFile.read(home);
            if (file == null) {
                return problems;
            }
            if (checkpointPosition < file.position()) {
                problems.add("the data in [" + home + "] reached entry " + file.position() + ", but now ends at "
                        + checkpointPosition);
            }
            Path log = logFolder(data, file);
            if (!Files.isDirectory(log)) {
                problems.add("the replicated log [" + log + "] is missing");
            }
        } catch (LarchException unreadable) {
            problems.add(unreadable.reason());
        }
        return problems;
    }

    /** Ends the membership. The node then neither votes nor offers its files until a leader has taken it back. */
    static void drop(DataFolder data, Path home, DroppedFiles dropped) {
        GroupFile file = readable(home);
        dropped.move(fileIn(home));
        if (file != null) {
            dropped.move(logFolder(data, file));
        }
    }

    private static Path fileIn(Path home) {
        return home.resolve("group.json");
    }

    private static Path logFolder(DataFolder data, GroupFile file) {
        return data.groupsFolder().resolve(file.identity().id());
    }

    private static @Nullable GroupFile readable(Path home) {
        try {
            return GroupFile.read(home);
        } catch (LarchException _) {
            return null;
        }
    }
}
