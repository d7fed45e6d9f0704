package dev.larch.cluster.placement;

import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import java.time.Duration;
import java.util.Objects;

/**
 * An empty shard takes no writes until the replicas that can be placed have started. Its source stays new meanwhile,
 * and it holds nothing, so it can begin again on any node. That is why the loss of a node never leaves it red.
 */
final class NewShards {
    /** After this, a replica that has not started holds no write back. */
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(20);

    /** Their replicas copy nothing, so this many may start beyond the limits on recoveries. */
    static final int EXTRA_RECOVERIES = 8;

    private NewShards() {}

    /** Whether its primary has started, and it waits for its replicas. */
    static boolean isForming(ShardRouting shard) {
        return shard.source().isNew() && !shard.inSync().isEmpty();
    }

    /** Begins a forming shard again if it has lost its primary or its majority. */
    static ShardRouting restartIfBroken(ShardRouting shard, Layout layout) {
        if (!isForming(shard)
                || (shard.primary().isActive()
                        && shard.hasMajority(layout.state().nodes().keySet()))) {
            return shard;
        }
        Unassigned why = Objects.requireNonNullElse(
                shard.primary().unassigned(), Unassigned.because(Unassigned.Reason.NODE_LEFT, layout.nowMillis()));
        return shard.startedAfresh(RecoverySource.EMPTY, why.withDelayed(false));
    }

    /** Opens a forming shard for writes once no replica is worth waiting for. */
    static ShardRouting openIfFormed(IndexMetadata index, ShardRouting shard, Layout layout) {
        if (!isForming(shard)) {
            return shard;
        }
        boolean waits = shard.listedCopies().stream()
                .anyMatch(copy -> remainingWait(copy, layout.nowMillis()) > 0
                        && copy.failures() == 0
                        && (copy.isAssigned() || Placement.target(new Subject(index, shard, copy), layout) != null));
        return waits ? shard : shard.withSource(RecoverySource.EXISTING);
    }

    /** How long a forming shard may still wait, in milliseconds. */
    static long remainingWait(ShardRouting shard, long nowMillis) {
        return shard.copies().stream()
                .mapToLong(copy -> remainingWait(copy, nowMillis))
                .max()
                .orElse(0);
    }

    private static long remainingWait(CopyRouting copy, long nowMillis) {
        Unassigned why = copy.unassigned();
        // The clock of an earlier master may have been ahead.
        return why == null ? 0 : Math.max(0, LONGEST_WAIT.toMillis() - Math.abs(nowMillis - why.atMillis()));
    }
}
