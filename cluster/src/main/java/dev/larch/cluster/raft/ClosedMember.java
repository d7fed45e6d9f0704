package dev.larch.cluster.raft;

import java.nio.file.Path;

/**
 * Ratis's files of a member that is not running.
 *
 * @param groups the node's folder of replicated logs
 */
public record ClosedMember(Path groups, String group) {
    public Path logFolder() {
        return groups.resolve(group);
    }

    /** Reads the whole log and changes nothing. It throws if a node would refuse to open the log. */
    public void inspectLog(boolean ofFirstRelease) {
        var _ = LogInspection.of(new GroupFolder(logFolder()), ofFirstRelease);
    }
}
