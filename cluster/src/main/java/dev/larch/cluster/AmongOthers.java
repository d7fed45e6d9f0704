package dev.larch.cluster;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.membership.ClusterMembership;
import dev.larch.cluster.raft.GroupFigures;
import dev.larch.cluster.raft.RaftHost;
import dev.larch.cluster.replication.Replicator;
import dev.larch.cluster.service.AppliedState;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.service.ClusterSettings;
import dev.larch.cluster.service.Coordination;
import dev.larch.cluster.shards.CopySlot;
import dev.larch.cluster.shards.Replication;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.transport.Transport;
import dev.larch.cluster.transport.TransportStats;
import dev.larch.common.concurrent.Closer;
import dev.larch.common.concurrent.ThreadPools;
import java.nio.file.Path;
import java.time.Clock;
import java.util.function.Function;
import java.util.stream.Stream;

/** A node of a cluster: the transport, the Ratis server on top of it, and the membership on top of both. */
final class AmongOthers implements Topology {
    private final ThreadPools pools;
    private final Closer closer;
    private final Transport transport;
    private final NodeCalls calls;
    private final RaftHost raft;
    private final Coordination membership;

    private AmongOthers(
            DataFolder folder, Path configFolder, AppliedState applied, ThreadPools pools, Clock clock, Closer closer) {
        this.pools = pools;
        this.closer = closer;
        transport = closer.add(new Transport(applied.nodeSettings(), configFolder, folder.nodeId()));
        transport.watchWith(pools.essential());
        calls = new NodeCalls(folder.nodeId(), pools, transport);
        raft = closer.add(new RaftHost(
                folder.groupsFolder(),
                calls,
                ClusterSettings.ELECTION_TIMEOUT.get(applied.nodeSettings()),
                () -> ClusterSettings.LOG_RETENTION.get(applied.settings())));
        raft.removeLeftovers(Stream.concat(Stream.of(folder.stateFolder()), folder.shardFolders().stream())
                .toList());
        membership = closer.add(new ClusterMembership(transport, raft, folder, applied, calls, clock));
    }

    static Topology open(
            DataFolder folder, Path configFolder, AppliedState applied, ThreadPools pools, Clock clock, Closer closer) {
        return new AmongOthers(folder, configFolder, applied, pools, clock, closer);
    }

    @Override
    public ClusterNode localNode() {
        return transport.localNode();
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
        return closer.add(new Replicator(raft, calls, service, pools))::replicate;
    }

    @Override
    public TransportStats transportStats() {
        return transport.stats();
    }

    @Override
    public GroupFigures groupFigures() {
        return raft.figures();
    }

    @Override
    public void disconnect() {
        transport.close();
    }
}
