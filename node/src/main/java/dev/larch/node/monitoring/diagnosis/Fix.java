package dev.larch.node.monitoring.diagnosis;

import java.util.List;

/** A change that would end a problem. */
public sealed interface Fix {
    /** Returns settings of an index to their defaults. */
    record ResetOnIndex(String index, List<String> keys) implements Fix {}

    /** Returns settings of the cluster to their defaults, whether they are persistent or transient. */
    record ResetOnCluster(List<String> keys) implements Fix {}

    /** Keeps fewer replicas. */
    record SetReplicas(String index, int replicas) implements Fix {}

    /** Stops waiting for the nodes that have left. */
    record EndDelay(String index) implements Fix {}

    /** Tries again to open the copies that failed too often. */
    record RetryFailed() implements Fix {}

    /** Starts a shard without its documents, which someone must first agree to. */
    record StartEmpty(String index, int shard, String nodeId) implements Fix {}
}
