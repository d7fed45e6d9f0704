package dev.larch.node.documents;

import dev.larch.cluster.shards.ShardCopy;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.index.shard.entry.ExpireUpTo;
import dev.larch.node.core.NodeCore;
import java.time.Duration;
import java.util.concurrent.Future;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reclaims the space of expired documents, with one log entry for each shard that has any. Reads hide them long before,
 * so nothing depends on when this runs. It is the node's own work and needs no user's rights.
 */
final class ExpirySweeper implements AutoCloseable {
    static final Setting<Duration> INTERVAL = Setting.duration("indices.ttl.interval", "60s")
            .dynamic()
            .describe("How often the space of expired documents is reclaimed; -1 turns that off.");
    static final Setting<Integer> BULK_SIZE = Setting.integer("indices.ttl.bulk_size", 10_000, 1)
            .dynamic()
            .describe("Accepted for compatibility: any number of expired documents goes in one step.");

    private static final Logger LOG = LoggerFactory.getLogger(ExpirySweeper.class);
    private static final Duration TICK = Duration.ofSeconds(1);

    private final NodeCore core;
    private final Future<?> ticks;
    private long lastSweepNanos = System.nanoTime();

    ExpirySweeper(NodeCore core) {
        this.core = core;
        Duration interval = INTERVAL.get(core.settings());
        boolean quick = interval.isPositive() && interval.compareTo(TICK) < 0;
        this.ticks = core.pools().every(quick ? interval : TICK, Pool.VIRTUAL, this::tick);
    }

    private void tick() {
        Duration interval = INTERVAL.get(core.currentSettings());
        if (!interval.isNegative()
                && Duration.ofNanos(System.nanoTime() - lastSweepNanos).compareTo(interval) >= 0) {
            lastSweepNanos = System.nanoTime();
            for (ShardCopy copy : core.cluster().localShards().copies()) {
                if (copy.isPrimary()) {
                    sweep(copy);
                }
            }
        }
    }

    private void sweep(ShardCopy copy) {
        try {
            long nowMillis = core.clock().millis();
            IndexMetadata index =
                    core.state().requireIndex(copy.id().indexName(), copy.id().indexUuid());
            if (!index.closed()
                    && core.pools().call(Pool.MANAGEMENT, () -> copy.shard().holdsExpired(nowMillis))) {
                core.pools().call(Pool.MANAGEMENT, () -> copy.append(new ExpireUpTo(nowMillis)));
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
