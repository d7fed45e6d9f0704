package dev.larch.cluster.placement;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.CopyState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.IndexRouting;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The working copy of the routing during one round of placement, with each node's load kept up to date. */
final class Layout {
    private final ClusterState state;
    private final Settings settings;
    private final long nowMillis;
    private final List<ClusterNode> dataNodes;
    private final Map<String, List<ShardRouting>> changed = new HashMap<>();
    private final Map<String, NodeLoad> loads = new HashMap<>();
    private final Map<Setting<?>, Object> parsed = new HashMap<>();
    private final Map<String, Boolean> drained = new HashMap<>();
    private int moves;
    private int inactiveCopies;
    private int inactivePrimaries;

    Layout(ClusterState state, PlacementInputs inputs) {
        this.state = state;
        this.settings = inputs.nodeSettings().updatedWith(state.settings());
        this.nowMillis = inputs.nowMillis();
        this.dataNodes = state.dataNodes();
        state.routing().forEach((name, index) -> index.shards().forEach(shard -> count(name, shard, 1)));
    }

    /** The state as it was when the round began; its routing is out of date. */
    ClusterState state() {
        return state;
    }

    Settings settings() {
        return settings;
    }

    @SuppressWarnings("unchecked")
    <T> T setting(Setting<T> setting) {
        return (T) parsed.computeIfAbsent(setting, _ -> setting.get(settings));
    }

    long nowMillis() {
        return nowMillis;
    }

    List<ClusterNode> dataNodes() {
        return dataNodes;
    }

    @Nullable
    ClusterNode node(@Nullable String id) {
        return id == null ? null : state.nodes().get(id);
    }

    boolean isDrained(ClusterNode node) {
        return drained.computeIfAbsent(node.id(), _ -> FilterRule.isExcluded(node, settings));
    }

    NodeLoad load(String nodeId) {
        return loads.computeIfAbsent(nodeId, _ -> new NodeLoad());
    }

    int moves() {
        return moves;
    }

    int inactiveCopies() {
        return inactiveCopies;
    }

    int inactivePrimaries() {
        return inactivePrimaries;
    }

    ShardRouting shard(IndexMetadata index, int number) {
        List<ShardRouting> shards = changed.get(index.name());
        return shards == null ? state.routingOf(index.name()).shard(number) : shards.get(number);
    }

    void put(IndexMetadata index, ShardRouting shard) {
        ShardRouting before = shard(index, shard.number());
        if (!before.equals(shard)) {
            count(index.name(), before, -1);
            count(index.name(), shard, 1);
            changed.computeIfAbsent(
                            index.name(),
                            name -> new ArrayList<>(state.routingOf(name).shards()))
                    .set(shard.number(), shard);
        }
    }

    /** Replaces every shard by what the function makes of it. */
    void update(BiFunction<IndexMetadata, ShardRouting, ShardRouting> change) {
        for (IndexMetadata index : state.indices().values()) {
            for (int number = 0; number < index.numberOfShards(); number++) {
                put(index, change.apply(index, shard(index, number)));
            }
        }
    }

    void assign(Subject subject, ClusterNode node) {
        CopyRouting copy = subject.copy();
        put(
                subject.index(),
                subject.shard().replace(copy, copy.initializingOn(node.id(), allocationId(subject, node))));
    }

    void move(Subject subject, ClusterNode node) {
        CopyRouting copy = subject.copy();
        CopyRouting source = new CopyRouting(
                copy.allocationId(), copy.node(), copy.primary(), CopyState.RELOCATING, node.id(), null);
        CopyRouting target = new CopyRouting(
                allocationId(subject, node), node.id(), false, CopyState.INITIALIZING, copy.node(), null);
        put(subject.index(), subject.shard().replace(copy, source).plus(target));
    }

    /** Derived, not random, so that placement stays a pure function. */
    private String allocationId(Subject subject, ClusterNode node) {
        String seed = subject.index().uuid() + "/" + subject.shard().number() + "/" + node.id() + "/" + state.version()
                + "/" + nowMillis;
        UUID hash = UUID.nameUUIDFromBytes(seed.getBytes(StandardCharsets.UTF_8));
        ByteBuffer bytes = ByteBuffer.allocate(2 * Long.BYTES)
                .putLong(hash.getMostSignificantBits())
                .putLong(hash.getLeastSignificantBits());
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes.array());
    }

    /** How loaded the node is with regard to the index, in copies. Only differences between nodes have a meaning. */
    double weight(ClusterNode node, IndexMetadata index) {
        double byShard = setting(PlacementSettings.SHARD_BALANCE);
        double byIndex = setting(PlacementSettings.INDEX_BALANCE);
        NodeLoad load = load(node.id());
        return (byShard * load.copies + byIndex * load.copiesOf(index.name())) / (byShard + byIndex);
    }

    /** The data nodes, the least loaded first. Among equals, the one that leads fewer shards comes first. */
    List<ClusterNode> byWeight(IndexMetadata index) {
        if (dataNodes.size() < 2) {
            return dataNodes;
        }
        return dataNodes.stream()
                .sorted(Comparator.<ClusterNode>comparingDouble(node -> weight(node, index))
                        .thenComparingInt(node -> load(node.id()).primaries))
                .toList();
    }

    ClusterState toState() {
        if (changed.isEmpty()) {
            return state;
        }
        Map<String, IndexRouting> routing = new TreeMap<>(state.routing());
        changed.forEach((name, shards) -> routing.put(name, new IndexRouting(shards)));
        return state.withIndices(state.indices(), routing);
    }

    private void count(String index, ShardRouting shard, int sign) {
        if (shard.witness() != null) {
            load(shard.witness()).witnesses += sign;
        }
        for (CopyRouting copy : shard.copies()) {
            if (!copy.isActive() && !copy.isRelocationTarget()) {
                inactiveCopies += sign;
                inactivePrimaries += copy.primary() ? sign : 0;
            }
            if (copy.state() == CopyState.RELOCATING) {
                moves += sign;
            } else if (copy.isAssigned()) {
                NodeLoad load = load(copy.assignedNode());
                load.addCopies(index, sign);
                load.primaries += copy.primary() ? sign : 0;
            }
            if (copy.state() == CopyState.INITIALIZING) {
                countRecovery(shard, copy, sign);
            }
        }
    }

    private void countRecovery(ShardRouting shard, CopyRouting copy, int sign) {
        CopyRouting primary = shard.primary();
        if (copy.primary()) {
            load(copy.assignedNode()).filling += RecoveryRules.isFilled(shard) ? sign : 0;
        } else if (primary.isAssigned() && !shard.inSync().contains(copy.assignedNode())) {
            load(copy.assignedNode()).incoming += sign;
            load(primary.assignedNode()).outgoing += sign;
        }
    }
}
