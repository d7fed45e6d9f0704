package dev.larch.cluster;

import dev.larch.cluster.call.NoRemoteNodes;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.group.GroupFigures;
import dev.larch.cluster.log.LocalLogs;
import dev.larch.cluster.service.AppliedState;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.service.ClusterSettings;
import dev.larch.cluster.service.Coordination;
import dev.larch.cluster.service.SingleNode;
import dev.larch.cluster.shards.CopySlot;
import dev.larch.cluster.shards.Replication;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.transport.TransportStats;
import dev.larch.common.concurrent.Closer;
import dev.larch.common.concurrent.Surroundings;
import dev.larch.common.concurrent.ThreadPools;
import java.util.function.Function;

/** A node without others. It opens no transport port. */
record Alone(ClusterNode localNode, NodeCalls calls, Coordination coordination) implements Topology {
    static Topology open(
            DataFolder folder,
            AppliedState applied,
            ThreadPools pools,
            LocalLogs logs,
            Surroundings surroundings,
            Closer closer) {
        ClusterNode node = ClusterSettings.describeNode(
                applied.nodeSettings(), folder.nodeId(), "127.0.0.1", "127.0.0.1:0", surroundings.random());
        return new Alone(
                node,
                new NodeCalls(node.id(), pools, new NoRemoteNodes()),
                closer.add(new SingleNode(node, folder, applied, logs, surroundings.clock(), surroundings.random())));
    }

    @Override
    public Function<CopySlot, Replication> replication(ClusterService service) {
        return _ -> Replication.NONE;
    }

    @Override
    public TransportStats transportStats() {
        return TransportStats.NONE;
    }

    @Override
    public GroupFigures groupFigures() {
        return GroupFigures.NONE;
    }

    /** There is nobody to tell. */
    @Override
    public void disconnect() {}
}
