package dev.larch.node.events;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.CopyState;
import dev.larch.cluster.state.Difference;
import dev.larch.cluster.state.IndexKey;
import dev.larch.cluster.state.IndexRouting;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Logs what has happened to the copies of shards between two states: failures, moves, new primaries and restores. */
record ShardEvents(ClusterState before, ClusterState after) {
    private static final EventLog LOG = new EventLog(ShardEvents.class);

    static void log(ClusterState before, ClusterState after) {
        ShardEvents events = new ShardEvents(before, after);
        Difference.between(before.routing(), after.routing(), (name, was, is) -> {
            if (was != null
                    && is != null
                    && IndexKey.of(after.requireIndex(name)).existsIn(before)) {
                events.indexChanged(name, was, is);
            }
        });
    }

    private void indexChanged(String name, IndexRouting was, IndexRouting is) {
        for (ShardRouting shard : is.shards()) {
            ShardRouting last = was.shard(shard.number());
            if (!shard.equals(last)) {
                shardChanged("[" + name + "][" + shard.number() + "]", last, shard);
            }
        }
        if (isRestoring(was) && !isRestoring(is)) {
            LOG.info("Index [{}] has been restored", name);
        }
    }

    private static boolean isRestoring(IndexRouting index) {
        return index.shards().stream().anyMatch(shard -> shard.source().kind() == RecoverySource.Kind.SNAPSHOT);
    }

    private void shardChanged(String shard, ShardRouting was, ShardRouting is) {
        if (is.generation() != was.generation() && was.source().isNew()) {
            LOG.info("{} starts again; it had taken no writes yet", shard);
        } else if (is.generation() != was.generation()) {
            LOG.warn("{} was forced to start afresh from {}", shard, is.source().isNew() ? "nothing" : "one copy");
        }
        for (CopyRouting copy : was.copies()) {
            if (copy.state() == CopyState.RELOCATING) {
                checkEndOfMove(shard, copy, is);
            }
        }
        for (CopyRouting copy : is.copies()) {
            checkLoss(shard, copy, was);
            copyChanged(shard, copy.isAssigned() ? was.copy(copy.allocationId()) : null, copy);
        }
        CopyRouting primary = is.primary();
        if (primary.isActive() && was.primary().isAssigned() && !was.primary().isOn(primary.assignedNode())) {
            LOG.info("The primary of {} is now on [{}]", shard, nameOf(primary.node()));
        }
        if (is.witness() != null && !is.witness().equals(was.witness())) {
            LOG.info("The witness of {} is now on [{}]", shard, nameOf(is.witness()));
        } else if (is.witness() == null && was.witness() != null) {
            LOG.info("{} no longer has a witness on [{}]", shard, nameOf(was.witness()));
        }
        if (isGivenUp(is) && !isGivenUp(was)) {
            LOG.warn("{} cannot be restored: {}", shard, reasonOfGivingUp(is));
        }
    }

    private void checkEndOfMove(String shard, CopyRouting source, ShardRouting now) {
        String target = Objects.requireNonNull(source.relocatingNode());
        CopyRouting arrived = now.copyOn(target);
        if (arrived != null && arrived.isActive()) {
            LOG.info("{} has moved from [{}] to [{}]", shard, nameOf(source.node()), nameOf(target));
        } else if (arrived == null || !arrived.isRelocationTarget()) {
            LOG.info("The move of {} from [{}] to [{}] was given up", shard, nameOf(source.node()), nameOf(target));
        }
    }

    /** A copy may have been placed again in the same change; it keeps the reason until it has started. */
    private void checkLoss(String shard, CopyRouting copy, ShardRouting earlier) {
        Unassigned why = copy.unassigned();
        if (why == null || earlier.copies().stream().anyMatch(other -> isSameLoss(other.unassigned(), why))) {
            return;
        }
        if (why.reason() == Unassigned.Reason.ALLOCATION_FAILED) {
            LOG.warn(
                    "The copy of {} on [{}] has failed, {} times in a row: {}",
                    shard,
                    nameOf(why.lastNode()),
                    why.failures(),
                    why.details());
        } else if (why.reason() == Unassigned.Reason.NODE_LEFT) {
            LOG.info("The copy of {} on [{}] is away with its node", shard, nameOf(why.lastNode()));
        }
    }

    private static boolean isSameLoss(@Nullable Unassigned earlier, Unassigned why) {
        return earlier != null
                && earlier.reason() == why.reason()
                && earlier.atMillis() == why.atMillis()
                && earlier.failures() >= why.failures()
                && Objects.equals(earlier.lastNode(), why.lastNode());
    }

    private void copyChanged(String shard, @Nullable CopyRouting was, CopyRouting is) {
        if (is.state() == CopyState.RELOCATING
                && (was == null || !Objects.equals(was.relocatingNode(), is.relocatingNode()))) {
            LOG.info("{} is moving from [{}] to [{}]", shard, nameOf(is.node()), nameOf(is.relocatingNode()));
        }
        if (is.isActive() && was != null && !was.isActive()) {
            if (was.failures() > 0) {
                LOG.info("The copy of {} that had failed has started on [{}]", shard, nameOf(is.node()));
            } else {
                LOG.debug("A copy of {} has started on [{}]", shard, nameOf(is.node()));
            }
        }
    }

    private static boolean isGivenUp(ShardRouting shard) {
        Unassigned why = shard.primary().unassigned();
        return shard.source().kind() == RecoverySource.Kind.SNAPSHOT && why != null && why.refused();
    }

    private static String reasonOfGivingUp(ShardRouting shard) {
        Unassigned why = Objects.requireNonNull(shard.primary().unassigned());
        return Objects.requireNonNullElse(why.details(), "no node may take it");
    }

    private @Nullable String nameOf(@Nullable String nodeId) {
        ClusterNode node = nodeId == null
                ? null
                : after.nodes().getOrDefault(nodeId, before.nodes().get(nodeId));
        return node == null ? nodeId : node.name();
    }
}
