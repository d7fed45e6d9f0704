package dev.larch.node.names;

import dev.larch.common.text.Wildcards;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** Names, wildcards and exclusions that select aliases. The last one that matches a name decides. None means all. */
public record AliasPatterns(List<String> patterns) {
    public boolean matches(String alias) {
        boolean selected = patterns.isEmpty();
        for (String pattern : patterns) {
            if (pattern.startsWith("-")) {
                selected &= !Wildcards.matches(pattern.substring(1), alias);
            } else {
                selected |= pattern.equals("_all") || Wildcards.matches(pattern, alias);
            }
        }
        return selected;
    }

    /** The plain names that were asked for, not excluded afterwards, and not found. A minus excludes only after a wildcard. */
    public SortedSet<String> missingFrom(Set<String> found) {
        SortedSet<String> missing = new TreeSet<>();
        boolean wildcardSeen = false;
        for (String pattern : patterns) {
            boolean wildcard = Wildcards.isPattern(pattern) || pattern.equals("_all");
            wildcardSeen |= wildcard;
            if (wildcardSeen && pattern.startsWith("-")) {
                missing.removeIf(name -> Wildcards.matches(pattern.substring(1), name));
            } else if (!wildcard && !found.contains(pattern)) {
                missing.add(pattern);
            }
        }
        return missing;
    }
}
