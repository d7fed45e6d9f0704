package dev.larch.node.core;

import dev.larch.cluster.Cluster;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.concurrent.ParentBreaker;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.settings.SettingCatalog;
import dev.larch.common.settings.Settings;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Objects;

/**
 * What every feature of a node is built on.
 *
 * @param settings those that the node was started with; {@link #currentSettings} also has the cluster's
 * @param catalog every node and cluster setting that exists
 * @param requestBreaker the heap that running requests may take, such as for aggregations
 * @param inFlightBreaker the heap that the bodies of running requests may take
 */
public record NodeCore(
        Settings settings,
        SettingCatalog catalog,
        Path configFolder,
        ThreadPools pools,
        Cluster cluster,
        MemoryBreaker requestBreaker,
        MemoryBreaker inFlightBreaker,
        ConnectionCounts httpConnections,
        Clock clock) {

    /** The limit on the heap as a whole. */
    public ParentBreaker parentBreaker() {
        return Objects.requireNonNull(requestBreaker.parent());
    }

    public ClusterState state() {
        return cluster.service().state();
    }

    /** This node's settings with the cluster's laid over them. */
    public Settings currentSettings() {
        return cluster.service().settings();
    }

    public String nodeId() {
        return cluster.localNode().id();
    }
}
