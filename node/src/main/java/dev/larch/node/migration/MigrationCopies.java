package dev.larch.node.migration;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.LocalShards;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.index.shard.ShardMigration;
import dev.larch.node.freeze.FrozenShards;
import dev.larch.node.freeze.MigrationRecord;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.Future;

/** This node's part in migrations: it serves their calls to its shard copies, and removes the files that they leave. */
public final class MigrationCopies implements AutoCloseable {
    private static final Duration LEFTOVER_CHECK = Duration.ofMinutes(1);

    private final ClusterService service;
    private final LocalShards shards;
    private final ThreadPools pools;
    private final Future<?> leftoverChecks;

    public MigrationCopies(
            ClusterService service,
            LocalShards shards,
            ThreadPools pools,
            ShardCalls calls,
            FrozenShards frozen,
            Clock clock) {
        this.service = service;
        this.shards = shards;
        this.pools = pools;
        MigrationCalls.register(calls, service, frozen, clock);
        this.leftoverChecks = pools.every(LEFTOVER_CHECK, Pool.VIRTUAL, this::discardLeftovers);
    }

    /** A copy that was out of reach when a migration was given up still has the files. */
    private void discardLeftovers() {
        for (ShardCopy copy : shards.copies()) {
            ShardMigration migration = copy.shard().migration();
            boolean running = MigrationRecord.of(service.state(), copy.id().indexUuid()) != null;
            if (!running && migration.frozenBy() == 0 && migration.hasFiles()) {
                var _ = pools.schedule(Duration.ZERO, Pool.MANAGEMENT, migration::discard);
            }
        }
    }

    @Override
    public void close() {
        leftoverChecks.cancel(false);
    }
}
