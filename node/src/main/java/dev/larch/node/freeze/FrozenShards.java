package dev.larch.node.freeze;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.index.shard.entry.ShardEntry;
import dev.larch.index.shard.entry.SwitchMapping;
import dev.larch.index.shard.entry.ThawWrites;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Ends the freeze of a shard as the cluster state has decided. The job does this, and so does a write that waits. */
public final class FrozenShards {
    private static final Duration POLL = Duration.ofMillis(5);

    /** After this long a waiting write gives the attempt up, since the job's node may be gone. */
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final ClusterService service;
    private final ThreadPools pools;

    public FrozenShards(ClusterService service, ThreadPools pools) {
        this.service = service;
        this.pools = pools;
        service.register(AbandonAttempt.class, AbandonAttempt::applyTo);
    }

    /** Returns when the primary takes writes. It blocks, so it is for virtual threads. */
    public void awaitThaw(ShardCopy primary) {
        while (!follow(primary)) {
            long attempt = primary.shard().migration().frozenBy();
            Deadline patience = pools.scheduler().deadline(PATIENCE);
            while (!patience.hasPassed()) {
                pools.scheduler().sleep(POLL);
                if (follow(primary)) {
                    return;
                }
            }
            service.submit(new AbandonAttempt(primary.id().indexUuid(), attempt), ClusterService.DEFAULT_TIMEOUT);
        }
    }

    /** Returns false if the shard is frozen and there is no decision yet. */
    public boolean follow(ShardCopy primary) {
        long attempt = primary.shard().migration().frozenBy();
        if (attempt == 0) {
            return true;
        }
        ShardEntry decision = decisionOn(attempt, primary.id().indexUuid(), service.state());
        if (decision == null) {
            return false;
        }
        Futures.await(pools.call(Pool.MANAGEMENT, () -> primary.log().appendAsync(decision)));
        return primary.shard().migration().frozenBy() == 0;
    }

    /**
     * What a shard that the attempt has frozen must log, or null if the state does not say yet. An attempt is named
     * for the version of the state that began it, so an older state knows nothing of it.
     */
    static @Nullable ShardEntry decisionOn(long attempt, String indexUuid, ClusterState state) {
        MigrationRecord record = MigrationRecord.of(state, indexUuid);
        if (record == null || record.attempt() != attempt) {
            return state.version() < attempt ? null : new ThawWrites(attempt);
        }
        return record.isDecided()
                ? new SwitchMapping(attempt, record.id(), record.plan(), record.mappingVersion(), record.mappings())
                : null;
    }
}
