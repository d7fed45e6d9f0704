package dev.larch.cluster.consensus;

import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The voters of a group, with their priorities, in the order of their node ids.
 *
 * @param previous empty unless a change is half done, during which a decision takes a majority of these too
 * @param index of the entry that names them
 */
public record Configuration(Map<String, Integer> current, Map<String, Integer> previous, long index) {
    public Configuration {
        current = Collections.unmodifiableMap(new TreeMap<>(current));
        previous = Collections.unmodifiableMap(new TreeMap<>(previous));
    }

    /** Everyone whose vote may count. */
    public Set<String> all() {
        Set<String> all = new TreeSet<>(current.keySet());
        all.addAll(previous.keySet());
        return all;
    }

    /** The higher of a node's priorities before and after a change; -1 if it is no voter. */
    public int priorityOf(String nodeId) {
        return Math.max(current.getOrDefault(nodeId, -1), previous.getOrDefault(nodeId, -1));
    }

    public boolean isMajority(Set<String> nodes) {
        return isMajorityOf(current, nodes) && isMajorityOf(previous, nodes);
    }

    private static boolean isMajorityOf(Map<String, Integer> voters, Set<String> nodes) {
        return voters.isEmpty()
                || 2 * voters.keySet().stream().filter(nodes::contains).count() > voters.size();
    }
}
