package dev.larch.cluster;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.consensus.ConsensusGroups;
import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.group.GroupFigures;
import dev.larch.cluster.group.GroupHost;
import dev.larch.cluster.membership.ClusterMembership;
import dev.larch.cluster.replication.Replicator;
import dev.larch.cluster.service.AppliedState;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.service.ClusterSettings;
import dev.larch.cluster.service.Coordination;
import dev.larch.cluster.shards.CopySlot;
import dev.larch.cluster.shards.Replication;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.transport.Network;
import dev.larch.cluster.transport.TransportStats;
import dev.larch.common.concurrent.Closer;
import dev.larch.common.concurrent.Surroundings;
import dev.larch.common.concurrent.ThreadPools;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** A node of a cluster: the network, the consensus groups on top of it, and the membership on top of both. */
final class AmongOthers implements Topology {
    private final ThreadPools pools;
    private final Closer closer;
    private final RandomGenerator random;
    private final Network network;
    private final NodeCalls calls;
    private final GroupHost groups;
    private final Coordination membership;

    private AmongOthers(
            Network network,
            Fabric fabric,
            DataFolder folder,
            AppliedState applied,
            ThreadPools pools,
            Surroundings surroundings,
            Closer closer) {
        this.pools = pools;
        this.closer = closer;
        this.network = network;
        random = surroundings.random();
        calls = new NodeCalls(folder.nodeId(), pools, network);
        ConsensusGroups consensus = closer.add(fabric.openGroups(applied.nodeSettings(), folder.groupsFolder(), calls));
        groups = new GroupHost(consensus, calls, random, () -> ClusterSettings.LOG_RETENTION.get(applied.settings()));
        groups.removeLeftovers(Stream.concat(Stream.of(folder.stateFolder()), folder.shardFolders().stream())
                .toList());
        membership = closer.add(
                new ClusterMembership(network, groups, folder, applied, calls, surroundings.clock(), random));
    }

    static Topology open(
            Network network,
            Fabric fabric,
            DataFolder folder,
            AppliedState applied,
            ThreadPools pools,
            Surroundings surroundings,
            Closer closer) {
        return new AmongOthers(network, fabric, folder, applied, pools, surroundings, closer);
    }

    @Override
    public ClusterNode localNode() {
        return network.localNode();
    }

    @Override
    public NodeCalls calls() {
        return calls;
    }

    @Override
    public Coordination coordination() {
        return membership;
    }

    @Override
    public Function<CopySlot, Replication> replication(ClusterService service) {
        return closer.add(new Replicator(groups, calls, service, pools, random))::replicate;
    }

    @Override
    public TransportStats transportStats() {
        return network.stats();
    }

    @Override
    public GroupFigures groupFigures() {
        return groups.figures();
    }

    @Override
    public void disconnect() {
        network.close();
    }
}
