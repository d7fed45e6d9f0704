package dev.larch.node.documents;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.LocalShards;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.index.shard.entry.ExpireUpTo;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reclaims the space of expired documents, with one log entry for each shard that has any. Reads hide them long before,
 * so nothing depends on when this runs. It is the node's own work and needs no user's rights.
 */
public final class ExpirySweeper implements AutoCloseable {
    private static final Setting<Duration> INTERVAL = Setting.duration("indices.ttl.interval", "60s")
            .dynamic()
            .describe("How often the space of expired documents is reclaimed; -1 turns that off.");
    private static final Setting<Integer> BULK_SIZE = Setting.integer("indices.ttl.bulk_size", 10_000, 1)
            .dynamic()
            .describe("Accepted for compatibility: any number of expired documents goes in one step.");

    public static final List<Setting<?>> SETTINGS = List.of(INTERVAL, BULK_SIZE);

    private static final Logger LOG = LoggerFactory.getLogger(ExpirySweeper.class);
    private static final Duration TICK = Duration.ofSeconds(1);

    private final ClusterService service;
    private final LocalShards shards;
    private final ThreadPools pools;
    private final Clock clock;
    private final Future<?> ticks;
    private long lastSweepNanos;

    public ExpirySweeper(ClusterService service, LocalShards shards, ThreadPools pools, Clock clock) {
        this.service = service;
        this.shards = shards;
        this.pools = pools;
        this.clock = clock;
        this.lastSweepNanos = pools.scheduler().nanos();
        Duration interval = INTERVAL.get(service.settings());
        boolean quick = interval.isPositive() && interval.compareTo(TICK) < 0;
        this.ticks = pools.every(quick ? interval : TICK, Pool.VIRTUAL, this::tick);
    }

    private void tick() {
        Duration interval = INTERVAL.get(service.settings());
        if (!interval.isNegative()
                && Duration.ofNanos(pools.scheduler().nanos() - lastSweepNanos).compareTo(interval) >= 0) {
            lastSweepNanos = pools.scheduler().nanos();
            for (ShardCopy copy : shards.copies()) {
                if (copy.isPrimary()) {
                    sweep(copy);
                }
            }
        }
    }

    private void sweep(ShardCopy copy) {
        try {
            long nowMillis = clock.millis();
            IndexMetadata index = service.state()
                    .requireIndex(copy.id().indexName(), copy.id().indexUuid());
            if (!index.closed()
                    && pools.call(Pool.MANAGEMENT, () -> copy.shard().holdsExpired(nowMillis))) {
                pools.call(Pool.MANAGEMENT, () -> copy.append(new ExpireUpTo(nowMillis)));
            }
        } catch (LarchException failure) {
            LOG.debug("Cannot reclaim the expired documents of {} now", copy.id(), failure);
        }
    }

    @Override
    public void close() {
        ticks.cancel(false);
    }
}
