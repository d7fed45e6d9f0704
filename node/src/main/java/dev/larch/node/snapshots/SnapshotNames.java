package dev.larch.node.snapshots;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.node.names.IndexNames;
import java.util.Locale;

/** Checks the names of snapshots. */
final class SnapshotNames {
    private SnapshotNames() {}

    static void check(String repository, String name) {
        String problem = name.startsWith("_") ? "must not start with '_'" : IndexNames.characterProblem(name);
        if (problem == null && !name.toLowerCase(Locale.ROOT).equals(name)) {
            problem = "must be lowercase";
        }
        if (problem != null) {
            throw invalid(repository, name, problem);
        }
    }

    static LarchException invalid(String repository, String name, String problem) {
        return ErrorCode.INVALID_SNAPSHOT_NAME.error(
                "[" + repository + ":" + name + "] Invalid snapshot name [" + name + "], " + problem);
    }

    static LarchException missing(String repository, String name) {
        return ErrorCode.SNAPSHOT_MISSING.error("[" + repository + ":" + name + "] is missing");
    }
}
