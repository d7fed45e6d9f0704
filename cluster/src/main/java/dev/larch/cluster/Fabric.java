package dev.larch.cluster;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.consensus.ConsensusGroups;
import dev.larch.cluster.transport.Network;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.settings.Settings;
import java.nio.file.Path;

/** What connects a node with others. A single node opens neither part, and the {@link Cluster} closes both. */
public interface Fabric {
    /** TCP connections and Ratis. */
    Fabric REAL = new RealFabric();

    Network openNetwork(Settings settings, Path configFolder, String nodeId, ThreadPools pools);

    /** @param groupsFolder where the members store their logs */
    ConsensusGroups openGroups(Settings settings, Path groupsFolder, NodeCalls calls);
}
