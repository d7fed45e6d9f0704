package dev.larch.cluster.replication;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.raft.RaftHost;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.CopySlot;
import dev.larch.cluster.shards.Replication;
import dev.larch.common.concurrent.ThreadPools;

/** What the replicated shards of a node share. */
public final class Replicator implements AutoCloseable {
    private final Parts parts;

    record Parts(String nodeId, RaftHost raft, ClusterService service, CommitOffers offers, CommitFetcher fetcher) {}

    public Replicator(RaftHost raft, NodeCalls calls, ClusterService service, ThreadPools pools) {
        parts = new Parts(
                calls.localNodeId(), raft, service, new CommitOffers(calls, pools), new CommitFetcher(calls, service));
        service.register(GroupChanged.class, GroupChanged::applyTo);
    }

    public Replication replicate(CopySlot slot) {
        return new ShardMembership(slot, parts);
    }

    @Override
    public void close() {
        parts.offers().close();
    }
}
