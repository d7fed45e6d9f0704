package dev.larch.node.migration;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Pool;
import dev.larch.index.shard.entry.ShardEntry;
import dev.larch.index.shard.entry.SwitchMapping;
import dev.larch.index.shard.entry.ThawWrites;
import dev.larch.node.core.NodeCore;
import java.time.Duration;

/** Ends the freeze of a shard as the cluster state has decided. The job does this, and so does a write that waits. */
public final class FrozenShards {
    private static final Duration POLL = Duration.ofMillis(5);

    /** After this long a waiting write gives the attempt up, since the job's node may be gone. */
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private FrozenShards() {}

    /** Returns when the primary takes writes. It blocks, so it is for virtual threads. */
    public static void awaitThaw(NodeCore core, ShardCopy primary) {
        long start = System.nanoTime();
        long attempt = primary.shard().migration().frozenBy();
        while (!follow(core, primary)) {
            Futures.sleep(POLL);
            if (System.nanoTime() - start > PATIENCE.toNanos()) {
                core.cluster()
                        .service()
                        .submit(
                                new MigrationChanges.AbandonAttempt(primary.id().indexUuid(), attempt),
                                ClusterService.DEFAULT_TIMEOUT);
                start = System.nanoTime();
                attempt = primary.shard().migration().frozenBy();
            }
        }
    }

    /** Returns false if the shard is frozen and there is no decision yet. */
    static boolean follow(NodeCore core, ShardCopy primary) {
        long attempt = primary.shard().migration().frozenBy();
        if (attempt == 0) {
            return true;
        }
        ClusterState state = core.state();
        MigrationRecord record = MigrationRecord.of(state, primary.id().indexUuid());
        boolean current = record != null && record.attempt() == attempt;
        ShardEntry decision;
        if (record != null && current && record.isDecided()) {
            decision =
                    new SwitchMapping(attempt, record.id(), record.plan(), record.mappingVersion(), record.mappings());
        } else if (current || state.version() < attempt) {
            return false;
        } else {
            decision = new ThawWrites(attempt);
        }
        Futures.await(core.pools().call(Pool.MANAGEMENT, () -> primary.log().appendAsync(decision)));
        return primary.shard().migration().frozenBy() == 0;
    }
}
