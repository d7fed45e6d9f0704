package dev.larch.cluster.placement;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Scalars;

/** The rules about whether a copy can get its data now: from where, how many at once, and how often it may try. */
final class RecoveryRules {
    private RecoveryRules() {}

    /** Whether the first primary of the shard is filled from a snapshot or another index. */
    static boolean isFilled(ShardRouting shard) {
        return shard.source().isNew() && shard.source().kind() != RecoverySource.Kind.EMPTY_STORE;
    }

    /** A copy that keeps failing is left alone until someone asks again. */
    static final class MaxRetry extends PlacementRule {
        MaxRetry() {
            super("max_retry");
        }

        @Override
        Verdict canPlace(Subject subject, ClusterNode node, Layout layout) {
            Unassigned why = subject.copy().unassigned();
            if (why == null || why.failures() == 0) {
                return yes("shard has no previous failures");
            }
            int limit = PlacementSettings.MAX_RETRIES.get(subject.index().settings());
            if (why.failures() < limit) {
                return yes("shard has failed allocating [" + why.failures() + "] times but [" + limit
                        + "] retries are allowed");
            }
            return no("shard has exceeded the maximum number of retries [" + limit
                    + "] on failed allocation attempts - manually call "
                    + "[/_cluster/reroute?retry_failed=true] to retry, [" + why.details() + "]");
        }
    }

    /** A replica is filled from the primary. */
    static final class AfterPrimary extends PlacementRule {
        AfterPrimary() {
            super("replica_after_primary_active");
        }

        @Override
        Verdict canPlace(Subject subject, ClusterNode node, Layout layout) {
            if (subject.isUnassignedPrimary()) {
                return yes("shard is primary and can be allocated");
            }
            if (subject.returnsTo(node)) {
                return yes("the node has the files of this copy");
            }
            if (!subject.shard().primary().isActive()) {
                return no("primary shard for this replica is not yet active");
            }
            return subject.shard().hasMajority(layout.state().nodes().keySet())
                    ? yes("primary shard for this replica is already active")
                    : no("the shard has lost the majority of its voters "
                            + subject.shard().voters()
                            + "; bring them back, or use allocate_stale_primary to go on from one copy");
        }
    }

    /** A primary that has had data starts only where that data is, and a resized one where its source is. */
    static final class HasSource extends PlacementRule {
        HasSource() {
            super("recovery_source");
        }

        @Override
        Verdict canPlace(Subject subject, ClusterNode node, Layout layout) {
            if (!subject.isUnassignedPrimary()) {
                return yes("the copy is filled from the primary");
            }
            return switch (subject.shard().source().kind()) {
                case EMPTY_STORE, SNAPSHOT -> yes("the primary needs no files on the node");
                case EXISTING_STORE ->
                    subject.returnsTo(node)
                            ? yes("the node has an in-sync copy of the shard")
                            : no("the node has no in-sync copy of the shard");
                case LOCAL_SHARDS -> hasResizeSource(subject, node, layout);
            };
        }

        private Verdict hasResizeSource(Subject subject, ClusterNode node, Layout layout) {
            ResizeSource source = ResizeSource.of(subject.shard().source());
            IndexMetadata index = layout.state().index(source.index(), source.uuid());
            if (index == null) {
                return no("resize source index [" + source.index() + "] doesn't exist");
            }
            for (int number : ResizeSource.shardsOf(
                    subject.shard().number(),
                    index.numberOfShards(),
                    subject.index().numberOfShards())) {
                CopyRouting copy = layout.shard(index, number).copyOn(node.id());
                if (copy == null || !copy.isActive()) {
                    return no(
                            "the node has no active copy of the source shard [" + source.index() + "][" + number + "]");
                }
            }
            return yes("the node has the source shards");
        }
    }

    /** Copying files competes with searches and writes, so a node does little of it at once. */
    static final class Throttling extends PlacementRule {
        Throttling() {
            super("throttling");
        }

        @Override
        Verdict canPlace(Subject subject, ClusterNode node, Layout layout) {
            NodeLoad load = layout.load(node.id());
            if (subject.isUnassignedPrimary() && isFilled(subject.shard())) {
                int limit = layout.setting(PlacementSettings.INITIAL_PRIMARIES);
                return load.filling >= limit
                        ? reached("ongoing initial primary", load.filling, PlacementSettings.INITIAL_PRIMARIES, limit)
                        : yes("below the limit of primary recoveries");
            }
            CopyRouting primary = subject.shard().primary();
            if (!primary.isAssigned() || subject.returnsTo(node)) {
                return yes("no files are copied");
            }
            int extra = NewShards.isForming(subject.shard()) ? NewShards.EXTRA_RECOVERIES : 0;
            int incomingLimit = limit(PlacementSettings.INCOMING, layout);
            if (load.incoming - extra >= incomingLimit) {
                return reached("incoming shard", load.incoming, PlacementSettings.INCOMING, incomingLimit);
            }
            int outgoing = layout.load(primary.assignedNode()).outgoing;
            int outgoingLimit = limit(PlacementSettings.OUTGOING, layout);
            return outgoing - extra >= outgoingLimit
                    ? reached("outgoing shard", outgoing, PlacementSettings.OUTGOING, outgoingLimit)
                    : yes("below the limits of incoming and outgoing recoveries");
        }

        private static int limit(Setting<Integer> setting, Layout layout) {
            return layout.setting(setting.isSet(layout.settings()) ? setting : PlacementSettings.RECOVERIES);
        }

        private Verdict reached(String kind, int running, Setting<Integer> setting, int limit) {
            return throttle("reached the limit of " + kind + " recoveries [" + running + "], cluster setting ["
                    + setting.key() + "=" + limit + "]");
        }
    }

    /** An operator can pause placement. */
    static final class Enable extends PlacementRule {
        static final String NAME = "enable";

        Enable() {
            super(NAME);
        }

        @Override
        Verdict canPlace(Subject subject, ClusterNode node, Layout layout) {
            Settings own = subject.index().settings();
            boolean byIndex = PlacementSettings.INDEX_ENABLE.isSet(own);
            PlacementSettings.Allocation allowed =
                    byIndex ? PlacementSettings.INDEX_ENABLE.get(own) : layout.setting(PlacementSettings.ENABLE);
            boolean permitted = switch (allowed) {
                case ALL -> true;
                case PRIMARIES -> subject.copy().primary();
                case NEW_PRIMARIES -> subject.isNewPrimary();
                case NONE -> false;
            };
            if (permitted) {
                return yes("this allocation is allowed");
            }
            String setting = byIndex
                    ? "index setting [" + PlacementSettings.INDEX_ENABLE.key()
                    : "cluster setting [" + PlacementSettings.ENABLE.key();
            return no("this allocation is forbidden due to " + setting + "=" + Scalars.nameOf(allowed) + "]");
        }
    }
}
