package dev.larch.cluster.replication;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.group.GroupHost;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.CopySlot;
import dev.larch.cluster.shards.Replication;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.concurrent.ThreadPools;
import java.util.random.RandomGenerator;

/** What the replicated shards of a node share. */
public final class Replicator implements AutoCloseable {
    private final Parts parts;

    record Parts(
            String nodeId,
            GroupHost groups,
            ClusterService service,
            CommitOffers offers,
            CommitFetcher fetcher,
            Scheduler scheduler) {}

    public Replicator(
            GroupHost groups, NodeCalls calls, ClusterService service, ThreadPools pools, RandomGenerator random) {
        parts = new Parts(
                calls.localNodeId(),
                groups,
                service,
                new CommitOffers(calls, pools, random),
                new CommitFetcher(calls, service),
                calls.scheduler());
        service.register(GroupChanged.class, GroupChanged::applyTo);
        service.register(FilesKept.class, FilesKept::applyTo);
    }

    public Replication replicate(CopySlot slot) {
        return new ShardMembership(slot, parts);
    }

    @Override
    public void close() {
        parts.offers().close();
    }
}
