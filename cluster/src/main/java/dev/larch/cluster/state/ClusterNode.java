package dev.larch.cluster.state;

import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * A node of the cluster.
 *
 * @param ephemeralId new each time the node's process starts
 * @param transportAddress {@code host:port}; a single node listens on no such port
 * @param roles names such as {@code master}, {@code data} and {@code ingest}
 * @param heapBytes the most heap that the node may use; zero if that is not known
 */
public record ClusterNode(
        String id,
        String ephemeralId,
        String name,
        String host,
        String transportAddress,
        Set<String> roles,
        Map<String, String> attributes,
        long heapBytes) {

    public ClusterNode(
            String id,
            String ephemeralId,
            String name,
            String host,
            String transportAddress,
            Set<String> roles,
            Map<String, String> attributes) {
        this(id, ephemeralId, name, host, transportAddress, roles, attributes, 0);
    }

    public ClusterNode {
        roles = Collections.unmodifiableSortedSet(new TreeSet<>(roles));
        attributes = Collections.unmodifiableSortedMap(new TreeMap<>(attributes));
    }

    public boolean holdsData() {
        return roles.contains("data");
    }

    public boolean isMasterEligible() {
        return roles.contains("master");
    }
}
