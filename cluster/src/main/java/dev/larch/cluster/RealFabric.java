package dev.larch.cluster;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.consensus.ConsensusGroups;
import dev.larch.cluster.raft.RatisGroups;
import dev.larch.cluster.service.ClusterSettings;
import dev.larch.cluster.transport.Network;
import dev.larch.cluster.transport.Transport;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.settings.Settings;
import java.nio.file.Path;

/** Neither Netty's client nor Ratis is loaded before a method is called. */
final class RealFabric implements Fabric {
    @Override
    public Network openNetwork(Settings settings, Path configFolder, String nodeId, ThreadPools pools) {
        Transport transport = new Transport(settings, configFolder, nodeId);
        transport.watchWith(pools.essential());
        return transport;
    }

    @Override
    public ConsensusGroups openGroups(Settings settings, Path groupsFolder, NodeCalls calls) {
        return new RatisGroups(groupsFolder, calls, ClusterSettings.ELECTION_TIMEOUT.get(settings));
    }
}
