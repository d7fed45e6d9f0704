package dev.larch.cluster.placement;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.CopyState;
import dev.larch.common.settings.Setting;
import dev.larch.common.unit.ByteSizes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/** The rules that keep copies apart and nodes from filling up. */
final class SpreadRules {
    private SpreadRules() {}

    /** The nodes that the other copies of the shard are on, or are moving to. */
    private static List<ClusterNode> otherHolders(Subject subject, Layout layout) {
        List<ClusterNode> holders = new ArrayList<>();
        for (CopyRouting copy : subject.shard().copies()) {
            ClusterNode holder = layout.node(copy.node());
            if (holder != null && !copy.equals(subject.copy()) && copy.state() != CopyState.RELOCATING) {
                holders.add(holder);
            }
        }
        return holders;
    }

    /** Two copies on one node would be lost together. */
    static final class SameShard extends PlacementRule {
        SameShard() {
            super("same_shard");
        }

        @Override
        Verdict canPlace(Subject subject, ClusterNode node, Layout layout) {
            if (subject.shard().copyOn(node.id()) != null) {
                return no("a copy of this shard is already allocated to this node");
            }
            if (layout.setting(PlacementSettings.SAME_HOST)
                    && !subject.returnsTo(node)
                    && otherHolders(subject, layout).stream()
                            .anyMatch(holder -> holder.host().equals(node.host()))) {
                return no("a copy of this shard is already allocated to host [" + node.host()
                        + "], and cluster setting [" + PlacementSettings.SAME_HOST.key() + "=true] forbids a second");
            }
            return yes("this node does not hold a copy of this shard");
        }
    }

    /** No zone or rack has more than its share of a shard's copies. */
    static final class Awareness extends PlacementRule {
        Awareness() {
            super("awareness");
        }

        @Override
        Verdict canPlace(Subject subject, ClusterNode node, Layout layout) {
            List<String> attributes = layout.setting(PlacementSettings.AWARENESS);
            if (attributes.isEmpty()) {
                return yes("allocation awareness is not enabled, set cluster setting ["
                        + PlacementSettings.AWARENESS.key() + "] to enable it");
            }
            for (String attribute : attributes) {
                String value = node.attributes().get(attribute);
                if (value == null) {
                    return no("node does not contain the awareness attribute [" + attribute + "]");
                }
                long there = otherHolders(subject, layout).stream()
                        .filter(holder -> value.equals(holder.attributes().get(attribute)))
                        .count();
                Set<String> values = valuesOf(attribute, layout);
                int copies = subject.index().numberOfReplicas() + 1;
                int share = Math.ceilDiv(copies, Math.max(1, values.size()));
                if (there >= share) {
                    return no("there are too many copies of the shard allocated to nodes with attribute [" + attribute
                            + "]: its [" + copies + "] copies are spread over the values " + values + ", so [" + value
                            + "] may have at most [" + share + "]");
                }
            }
            return yes("node meets all awareness attribute requirements");
        }

        @Override
        Verdict canRemain(Subject subject, ClusterNode node, Layout layout) {
            return canPlace(subject, node, layout);
        }

        private static Set<String> valuesOf(String attribute, Layout layout) {
            Set<String> values = new TreeSet<>(layout.settings()
                    .list(PlacementSettings.FORCED_AWARENESS.key().replace("*", attribute)));
            layout.dataNodes().stream()
                    .map(node -> node.attributes().get(attribute))
                    .filter(Objects::nonNull)
                    .forEach(values::add);
            return values;
        }
    }

    /** A node holds no more copies than the cluster and the index allow. */
    static final class ShardsLimit extends PlacementRule {
        ShardsLimit() {
            super("shards_limit");
        }

        @Override
        Verdict canPlace(Subject subject, ClusterNode node, Layout layout) {
            return check(subject, layout.load(node.id()), 1, layout);
        }

        @Override
        Verdict canRemain(Subject subject, ClusterNode node, Layout layout) {
            return check(subject, layout.load(node.id()), 0, layout);
        }

        private Verdict check(Subject subject, NodeLoad load, int added, Layout layout) {
            int clusterLimit = layout.setting(PlacementSettings.SHARDS_PER_NODE);
            if (clusterLimit > 0 && load.copies + added > clusterLimit) {
                return no("too many shards [" + load.copies + "] allocated to this node, cluster setting ["
                        + PlacementSettings.SHARDS_PER_NODE.key() + "=" + clusterLimit + "]");
            }
            int indexLimit =
                    PlacementSettings.INDEX_SHARDS_PER_NODE.get(subject.index().settings());
            int held = load.copiesOf(subject.index().name());
            if (indexLimit > 0 && held + added > indexLimit) {
                return no("too many shards [" + held + "] allocated to this node for index ["
                        + subject.index().name() + "], index setting [" + PlacementSettings.INDEX_SHARDS_PER_NODE.key()
                        + "=" + indexLimit + "]");
            }
            return yes("the node is under the limits on shards per node");
        }
    }

    /** A node past the low watermark is given no more data, and one past the high watermark gives some away. */
    static final class DiskThreshold extends PlacementRule {
        DiskThreshold() {
            super("disk_threshold");
        }

        @Override
        Verdict canPlace(Subject subject, ClusterNode node, Layout layout) {
            boolean startsEmpty = subject.isNewPrimary() && !RecoveryRules.isFilled(subject.shard());
            return check(
                    node, startsEmpty ? PlacementSettings.HIGH_WATERMARK : PlacementSettings.LOW_WATERMARK, layout);
        }

        @Override
        Verdict canRemain(Subject subject, ClusterNode node, Layout layout) {
            return check(node, PlacementSettings.HIGH_WATERMARK, layout);
        }

        private Verdict check(ClusterNode node, Setting<Watermark> setting, Layout layout) {
            if (!layout.setting(PlacementSettings.DISK_ENABLED)) {
                return yes("the disk threshold decider is disabled");
            }
            if (layout.dataNodes().size() < 2 && !layout.setting(PlacementSettings.DISK_ON_SINGLE_NODE)) {
                return yes("there is only a single data node present");
            }
            DiskUsage usage = DiskUsage.reportedBy(layout.state(), node.id());
            if (usage == null || !layout.setting(setting).isExceededBy(usage)) {
                return yes("the node is below the disk watermark");
            }
            return no("the node is above the watermark of cluster setting [" + setting.key() + "="
                    + layout.setting(setting).text() + "]; it last reported [" + ByteSizes.format(usage.freeBytes())
                    + "] free of [" + ByteSizes.format(usage.totalBytes()) + "]");
        }
    }
}
