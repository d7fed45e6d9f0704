package dev.larch.cluster.placement;

import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Scalars;
import dev.larch.common.text.Wildcards;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The settings that steer placement. */
public final class PlacementSettings {
    /** Which copies may be given to a node. */
    public enum Allocation {
        ALL,
        PRIMARIES,
        NEW_PRIMARIES,
        NONE
    }

    /** Which copies may move to even out the nodes. */
    public enum Rebalance {
        ALL,
        PRIMARIES,
        REPLICAS,
        NONE
    }

    /** What must be active before copies move to even out the nodes. */
    public enum RebalanceWhen {
        ALWAYS,
        INDICES_PRIMARIES_ACTIVE,
        INDICES_ALL_ACTIVE
    }

    /** The range within which the number of replicas follows the number of data nodes. */
    public record ReplicaRange(int minimum, int maximum) {}

    static final String CLUSTER = "cluster.routing.allocation.";
    static final String INDEX = "index.routing.allocation.";

    public static final Setting<Allocation> ENABLE = Setting.choice(CLUSTER + "enable", Allocation.ALL)
            .dynamic()
            .describe("Which copies may be given to a node: all, primaries, new_primaries or none.");
    static final Setting<Rebalance> REBALANCE = Setting.choice("cluster.routing.rebalance.enable", Rebalance.ALL)
            .dynamic()
            .describe("Which copies may move to even out the nodes: all, primaries, replicas or none.");
    static final Setting<RebalanceWhen> ALLOW_REBALANCE = Setting.choice(
                    CLUSTER + "allow_rebalance", RebalanceWhen.INDICES_ALL_ACTIVE)
            .dynamic()
            .describe(
                    "What must be active before rebalancing: always, indices_primaries_active or indices_all_active.");
    static final Setting<Integer> CONCURRENT_REBALANCE = Setting.integer(
                    CLUSTER + "cluster_concurrent_rebalance", 2, -1)
            .dynamic()
            .describe("How many moves may run before rebalancing waits; -1 for no limit.");
    static final Setting<Integer> RECOVERIES = Setting.integer(CLUSTER + "node_concurrent_recoveries", 2, 0)
            .dynamic()
            .describe("The default of the limits on incoming and outgoing recoveries.");
    static final Setting<Integer> INCOMING = Setting.integer(CLUSTER + "node_concurrent_incoming_recoveries", 2, 0)
            .dynamic()
            .describe("How many copies a node may receive at once.");
    static final Setting<Integer> OUTGOING = Setting.integer(CLUSTER + "node_concurrent_outgoing_recoveries", 2, 0)
            .dynamic()
            .describe("How many copies a node may send at once.");
    static final Setting<Integer> INITIAL_PRIMARIES = Setting.integer(
                    CLUSTER + "node_initial_primaries_recoveries", 4, 0)
            .dynamic()
            .describe("How many primaries a node may fill at once from a snapshot or another index.");
    static final Setting<Integer> SHARDS_PER_NODE = Setting.integer(CLUSTER + "total_shards_per_node", -1, -1)
            .dynamic()
            .describe("The most copies that a node may hold; -1 for no limit.");
    static final Setting<Boolean> SAME_HOST = Setting.bool(CLUSTER + "same_shard.host", false)
            .dynamic()
            .describe("Whether two nodes on one host are kept from holding copies of the same shard.");
    static final Setting<List<String>> AWARENESS = Setting.list(CLUSTER + "awareness.attributes")
            .dynamic()
            .describe("The node attributes, such as a zone, over whose values the copies of a shard are spread.");
    static final Setting<List<String>> FORCED_AWARENESS = Setting.list(CLUSTER + "awareness.force.*.values")
            .dynamic()
            .describe("The values of an awareness attribute that count even while no node has them.");
    static final Setting<Double> SHARD_BALANCE = atLeast(CLUSTER + "balance.shard", "0.45", 0)
            .describe("The weight of evening out all copies over the nodes.");
    static final Setting<Double> INDEX_BALANCE = atLeast(CLUSTER + "balance.index", "0.55", 0)
            .describe("The weight of evening out the copies of each index over the nodes.");
    static final Setting<Double> THRESHOLD = atLeast(CLUSTER + "balance.threshold", "1.0", 0)
            .describe("By how many copies two nodes may differ before one moves; values below 1 count as 1.");
    public static final Setting<Boolean> DISK_ENABLED = Setting.bool(CLUSTER + "disk.threshold_enabled", true)
            .dynamic()
            .describe("Whether the disk watermarks apply.");
    static final Setting<Boolean> DISK_ON_SINGLE_NODE = Setting.bool(
                    CLUSTER + "disk.watermark.enable_for_single_data_node", false)
            .describe("Whether the low and high watermarks apply when there is only one data node.");
    public static final Setting<Watermark> LOW_WATERMARK = watermark("low", "85%")
            .describe("Past this a node is given no more copies, except primaries of new indices.");
    public static final Setting<Watermark> HIGH_WATERMARK =
            watermark("high", "90%").describe("Past this copies move away from a node.");
    public static final Setting<Watermark> FLOOD_STAGE = watermark("flood_stage", "95%")
            .describe("Past this every index on a node is read-only, until the node is below the high watermark.");

    static final Setting<Allocation> INDEX_ENABLE = Setting.choice(INDEX + "enable", Allocation.ALL)
            .dynamic()
            .describe("Which copies of the index may be given to a node; it overrides the cluster's setting.");
    static final Setting<Rebalance> INDEX_REBALANCE = Setting.choice("index.routing.rebalance.enable", Rebalance.ALL)
            .dynamic()
            .describe("Which copies of the index may move to even out the nodes; it overrides the cluster's setting.");
    static final Setting<Integer> INDEX_SHARDS_PER_NODE = Setting.integer(INDEX + "total_shards_per_node", -1, -1)
            .dynamic()
            .describe("The most copies of the index that a node may hold; -1 for no limit.");
    public static final Setting<Integer> MAX_RETRIES = Setting.integer("index.allocation.max_retries", 5, 0)
            .dynamic()
            .describe("After how many failures in a row a copy stays unassigned.");
    public static final Setting<Duration> NODE_LEFT_DELAY = Setting.duration(
                    "index.unassigned.node_left.delayed_timeout", "1m")
            .dynamic()
            .describe("How long the copies of a lost node wait for it before they are rebuilt elsewhere.");
    static final Setting<Integer> PRIORITY =
            Setting.integer("index.priority", 1, 0).dynamic().describe("Indices of higher priority are placed first.");
    static final Setting<Optional<ReplicaRange>> AUTO_EXPAND = Setting.of(
                    "index.auto_expand_replicas", "false", PlacementSettings::parseRange)
            .dynamic()
            .describe("A range such as 0-5 or 0-all within which the number of replicas follows the data nodes.");

    public static final List<Setting<?>> SETTINGS = withFilters(
            CLUSTER,
            ENABLE,
            REBALANCE,
            ALLOW_REBALANCE,
            CONCURRENT_REBALANCE,
            RECOVERIES,
            INCOMING,
            OUTGOING,
            INITIAL_PRIMARIES,
            SHARDS_PER_NODE,
            ShardHeap.PER_SHARD,
            SAME_HOST,
            AWARENESS,
            FORCED_AWARENESS,
            SHARD_BALANCE,
            INDEX_BALANCE,
            THRESHOLD,
            DISK_ENABLED,
            DISK_ON_SINGLE_NODE,
            LOW_WATERMARK,
            HIGH_WATERMARK,
            FLOOD_STAGE);
    public static final List<Setting<?>> INDEX_SETTINGS = withFilters(
            INDEX,
            INDEX_ENABLE,
            INDEX_REBALANCE,
            INDEX_SHARDS_PER_NODE,
            MAX_RETRIES,
            NODE_LEFT_DELAY,
            PRIORITY,
            AUTO_EXPAND);

    private PlacementSettings() {}

    /** Refuses cluster settings that are each valid but contradict one another. */
    public static void validate(Settings settings) {
        requireOrder(LOW_WATERMARK, HIGH_WATERMARK, settings);
        requireOrder(HIGH_WATERMARK, FLOOD_STAGE, settings);
        if (SHARD_BALANCE.get(settings) + INDEX_BALANCE.get(settings) <= 0) {
            throw LarchException.illegalArgument("Balance factors must sum to a value > 0");
        }
    }

    private static void requireOrder(Setting<Watermark> lower, Setting<Watermark> higher, Settings settings) {
        Watermark first = lower.get(settings);
        Watermark second = higher.get(settings);
        String both = "[" + lower.key() + "=" + first.text() + "] and [" + higher.key() + "=" + second.text() + "]";
        if (first.isSize() != second.isSize()) {
            throw LarchException.illegalArgument(both + " must both be percentages or both be sizes");
        }
        if (first.comesAfter(second)) {
            throw LarchException.illegalArgument(
                    both + " are in the wrong order: a filling disk must reach the first one first");
        }
    }

    private static List<Setting<?>> withFilters(String prefix, Setting<?>... others) {
        List<Setting<?>> all = new ArrayList<>(List.of(others));
        all.add(filter(prefix + "require.*")
                .dynamic()
                .describe("Copies go only to nodes that match all of these attributes."));
        all.add(filter(prefix + "include.*")
                .dynamic()
                .describe("Copies go only to nodes that match one of these attributes."));
        all.add(filter(prefix + "exclude.*")
                .dynamic()
                .describe("Copies stay off nodes that match one of these attributes."));
        return List.copyOf(all);
    }

    private static Setting<List<String>> filter(String family) {
        return Setting.of(family, "", (text, key) -> {
            List<String> values = Scalars.splitCommas(text);
            if (key.endsWith("._ip") || key.endsWith("._host_ip") || key.endsWith("._publish_ip")) {
                values.stream()
                        .filter(value -> !Wildcards.isPattern(value))
                        .forEach(value -> requireAddress(value, key));
            }
            return values;
        });
    }

    private static void requireAddress(String text, String key) {
        try {
            InetAddress _ = InetAddress.ofLiteral(text);
        } catch (IllegalArgumentException _) {
            throw LarchException.illegalArgument("invalid IP address [" + text + "] for [" + key + "]");
        }
    }

    private static Setting<Watermark> watermark(String name, String defaultText) {
        return Setting.of(CLUSTER + "disk.watermark." + name, defaultText, Watermark::parse)
                .dynamic();
    }

    private static Setting<Double> atLeast(String key, String defaultText, double minimum) {
        return Setting.of(key, defaultText, (text, name) -> {
                    double value = Scalars.parseNumber(text, name).doubleValue();
                    if (!(value >= minimum) || Double.isInfinite(value)) {
                        throw LarchException.illegalArgument("Failed to parse value [" + text + "] for setting [" + name
                                + "] must be >= " + minimum);
                    }
                    return value;
                })
                .dynamic();
    }

    private static Optional<ReplicaRange> parseRange(String text, String key) {
        if (text.equals("false")) {
            return Optional.empty();
        }
        String[] bounds = text.split("-", -1);
        try {
            if (bounds.length == 2) {
                int minimum = Integer.parseInt(bounds[0]);
                int maximum = bounds[1].equals("all") ? Integer.MAX_VALUE : Integer.parseInt(bounds[1]);
                if (minimum <= maximum && minimum <= IndexMetadata.MAX_SHARDS) {
                    return Optional.of(new ReplicaRange(minimum, maximum));
                }
            }
        } catch (NumberFormatException failure) {
            throw ErrorCode.ILLEGAL_ARGUMENT.error("failed to parse [" + key + "] from value: [" + text + "]", failure);
        }
        throw LarchException.illegalArgument("failed to parse [" + key + "] from value: [" + text
                + "], expected false or a range such as 0-5 or 0-all");
    }
}
