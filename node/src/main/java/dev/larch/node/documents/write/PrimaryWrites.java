package dev.larch.node.documents.write;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.common.concurrent.ParentBreaker;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.index.shard.entry.WriteResult;
import dev.larch.node.freeze.FrozenShards;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.Names;
import java.util.List;

/** Serves the writes that coordinators send to this node's primaries. */
public final class PrimaryWrites {
    private final ClusterService service;
    private final ShardCalls calls;
    private final ThreadPools pools;
    private final FrozenShards frozen;
    private final WritePreparers preparers;
    private final ParentBreaker heap;
    private final PrimaryMappings mappings;

    public PrimaryWrites(
            ClusterService service,
            ShardCalls calls,
            ThreadPools pools,
            Names names,
            Indices indices,
            FrozenShards frozen,
            WritePreparers preparers,
            ParentBreaker heap) {
        this.service = service;
        this.calls = calls;
        this.pools = pools;
        this.frozen = frozen;
        this.preparers = preparers;
        this.heap = heap;
        this.mappings = new PrimaryMappings(service, names, indices, frozen);
    }

    /** Call once, before the node starts. */
    public void serve() {
        calls.register(ShardWrites.class, Pool.VIRTUAL, this::write);
        calls.register(ShowWrites.class, Pool.VIRTUAL, (show, copy) -> show.run(copy, pools));
    }

    private ShardWrites.Outcome write(ShardWrites writes, ShardCopy copy) {
        requireHeap(writes);
        WriteReach reach = new WriteReach(service, calls, pools, copy);
        PrimaryWriter writer = new PrimaryWriter(service, pools, frozen, mappings, preparers, copy, writes);
        List<WriteResult> results = writer.run();
        return new ShardWrites.Outcome(results, writer.documents(), reach.finish(writes.refresh()));
    }

    /**
     * Writes from jobs and from other nodes have not passed this node's breaker yet. Deletes are let through, and so are
     * the node's own writes, such as the result of a cancelled task.
     */
    private void requireHeap(ShardWrites writes) {
        boolean forClient = RequestScope.current().caller().taskId() != null;
        if (forClient && writes.items().stream().anyMatch(item -> item.request().action() != WriteAction.DELETE)) {
            heap.requireRoom(0, "<shard_writes>");
        }
    }
}
