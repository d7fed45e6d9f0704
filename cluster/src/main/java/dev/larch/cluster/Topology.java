package dev.larch.cluster;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.group.GroupFigures;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.service.Coordination;
import dev.larch.cluster.shards.CopySlot;
import dev.larch.cluster.shards.Replication;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.transport.TransportStats;
import java.util.function.Function;

/** What differs between a node that is alone and one among others. Only the second loads Netty's client or Ratis. */
interface Topology {
    ClusterNode localNode();

    NodeCalls calls();

    Coordination coordination();

    /** How each shard on this node is kept in step with its other copies. It is asked once. */
    Function<CopySlot, Replication> replication(ClusterService service);

    TransportStats transportStats();

    GroupFigures groupFigures();

    /** Stops talking to other nodes, so that they take over while this one is still closing its shards. */
    void disconnect();
}
