package dev.larch.cluster.raft;

import java.nio.file.Path;
import java.util.List;

/**
 * The files of a group's member that is not running.
 *
 * @param groups the node's folder of replicated logs
 * @param home the folder of the member's {@link GroupFile}
 */
public record ClosedMember(Path groups, Path home) {
    /** The files that make it a member, in the order in which to remove them. They may be missing or damaged. */
    public List<Path> files() {
        return List.of(home.resolve(GroupFile.MARK), home.resolve(GroupFile.NAME));
    }

    public Path logFolder(GroupFile file) {
        return groups.resolve(file.identity().id());
    }

    /** Reads the whole log and changes nothing. It throws if a node would refuse to open the log. */
    public void inspectLog(GroupFile file) {
        var _ = LogInspection.of(new GroupFolder(logFolder(file)), GroupFile.isOfFirstFormat(home));
    }
}
