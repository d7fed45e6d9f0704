package dev.larch.node.snapshots;

import dev.larch.cluster.state.ClusterState;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.text.Wildcards;
import dev.larch.node.indices.IndexNames;
import dev.larch.node.indices.IndexSelection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/** Checks the names of snapshots, and picks indices from a snapshot by name. */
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

    /** Applies names, wildcards and exclusions in their order. A leading exclusion starts from all indices. */
    static List<String> select(Set<String> available, IndexSelection selection) {
        boolean fromAll =
                selection.isAll() || selection.expressions().getFirst().startsWith("-");
        Set<String> selected = new TreeSet<>(fromAll ? available : Set.of());
        for (String expression : selection.isAll() ? List.<String>of() : selection.expressions()) {
            boolean excludes = expression.startsWith("-");
            String pattern = excludes ? expression.substring(1) : expression;
            List<String> matches = available.stream()
                    .filter(name -> Wildcards.matches(pattern, name))
                    .toList();
            boolean mayMiss = Wildcards.isPattern(pattern)
                    ? selection.options().allowNoIndices()
                    : selection.options().ignoreUnavailable();
            if (excludes) {
                matches.forEach(selected::remove);
            } else if (matches.isEmpty() && !mayMiss) {
                throw ClusterState.indexNotFound(pattern);
            } else {
                selected.addAll(matches);
            }
        }
        return List.copyOf(selected);
    }
}
