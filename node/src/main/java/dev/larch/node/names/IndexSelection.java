package dev.larch.node.names;

import dev.larch.cluster.state.ClusterState;
import dev.larch.common.text.Wildcards;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** The indices that a request asks for: names, aliases, wildcards, exclusions and date math. None means all. */
public record IndexSelection(List<String> expressions, IndexOptions options) {
    public IndexSelection {
        expressions = List.copyOf(expressions);
    }

    /** With the options of a search. */
    public static IndexSelection of(String... expressions) {
        return new IndexSelection(List.of(expressions), IndexOptions.STRICT_OPEN);
    }

    public boolean isAll() {
        return expressions.isEmpty()
                || (expressions.size() == 1 && expressions.getFirst().equals("_all"));
    }

    /** Whether it asks for all indices, or has a wildcard. */
    boolean isBroad() {
        return isAll() || expressions.stream().anyMatch(Wildcards::isPattern);
    }

    /**
     * Picks from names that are not the cluster's, such as the indices of a snapshot. Names, wildcards and exclusions
     * apply in their order, and a leading exclusion starts from all.
     */
    public List<String> among(Set<String> available) {
        boolean fromAll = isAll() || expressions.getFirst().startsWith("-");
        Set<String> selected = new TreeSet<>(fromAll ? available : Set.of());
        for (String expression : isAll() ? List.<String>of() : expressions) {
            boolean excludes = expression.startsWith("-");
            String pattern = excludes ? expression.substring(1) : expression;
            List<String> matches = available.stream()
                    .filter(name -> Wildcards.matches(pattern, name))
                    .toList();
            boolean mayMiss = Wildcards.isPattern(pattern) ? options.allowNoIndices() : options.ignoreUnavailable();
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
