package dev.larch.node.documents.write;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.ThreadPools;

/** Has a copy of a shard make the acknowledged writes searchable. The answer is whether it was refreshed for that. */
record ShowWrites(RefreshPolicy policy) implements Call<Boolean> {
    boolean run(ShardCopy copy, ThreadPools pools) {
        copy.awaitLatest();
        if (policy == RefreshPolicy.WAIT_FOR) {
            return Futures.await(pools.call(Pool.WRITE, copy.shard()::whenVisible));
        }
        return pools.call(Pool.WRITE, () -> {
            copy.shard().refresh();
            return true;
        });
    }
}
