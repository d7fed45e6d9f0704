package dev.larch.cluster.service;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.common.concurrent.RandomIds;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Scalars;
import dev.larch.common.unit.Durations;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The settings that make a node what it is in its cluster. */
public final class ClusterSettings {
    public static final int DEFAULT_TRANSPORT_PORT = 9300;

    private static final List<String> KNOWN_ROLES = List.of("data", "ingest", "master", "remote_cluster_client");

    public static final Setting<String> CLUSTER_NAME =
            Setting.text("cluster.name", "larch").describe("The name that all nodes of a cluster share.");
    public static final Setting<String> NODE_NAME = Setting.text("node.name", "")
            .describe("The node's name. The default is the first seven characters of its id.");
    public static final Setting<List<String>> NODE_ROLES = Setting.of(
                    "node.roles", String.join(",", KNOWN_ROLES), ClusterSettings::parseRoles)
            .describe("What the node does: master, data, ingest. With none it only coordinates.");
    public static final Setting<String> NODE_ATTRIBUTES = Setting.text("node.attr.*", "")
            .describe("Labels of the node, for allocation filters, awareness and preference.");
    public static final Setting<Boolean> NODE_MASTER =
            Setting.bool("node.master", true).describe("The older way to take the master role from a node.");
    public static final Setting<Boolean> NODE_DATA =
            Setting.bool("node.data", true).describe("The older way to take the data role from a node.");
    public static final Setting<Boolean> NODE_INGEST =
            Setting.bool("node.ingest", true).describe("The older way to take the ingest role from a node.");
    public static final Setting<List<Integer>> TRANSPORT_PORT = Setting.of(
                    "transport.port", "9300-9400", ClusterSettings::parsePorts)
            .describe("The port for other nodes, or a range to take the first free one of. A single node opens none.");
    public static final Setting<String> TRANSPORT_HOST = Setting.text("transport.host", "")
            .describe("The address that the transport port binds to. The default is network.host.");
    public static final Setting<String> NETWORK_PUBLISH_HOST =
            Setting.text("network.publish_host", "").describe("The default of transport.publish_host.");
    public static final Setting<String> PUBLISH_HOST = Setting.text("transport.publish_host", "")
            .describe("The host at which other nodes reach this one. The default is the bound address.");
    public static final Setting<Integer> PUBLISH_PORT = Setting.integer("transport.publish_port", -1, -1, 65_535)
            .describe("The port at which other nodes reach this one. The default is the bound port.");
    public static final Setting<List<String>> SEED_HOSTS = Setting.list("discovery.seed_hosts")
            .describe("Addresses of master-eligible nodes, as host or host:port, at which to look for the cluster.");
    public static final Setting<List<String>> INITIAL_MASTERS = Setting.list("cluster.initial_master_nodes")
            .describe("Names of the nodes of which a majority founds a new cluster. Read only until it exists.");
    public static final Setting<String> DISCOVERY_TYPE = Setting.of(
                    "discovery.type", "zen", ClusterSettings::parseDiscoveryType)
            .describe("With single-node, the node stays alone and refuses the other discovery settings.");
    public static final Setting<Duration> NODE_TIMEOUT = Setting.of(
                    "cluster.fault_detection.timeout", "4s", ClusterSettings::parseTimeout)
            .describe("How long a node or the master may stay silent before it counts as lost.");
    public static final Setting<Duration> ELECTION_TIMEOUT = Setting.of(
                    "cluster.election.timeout", "1500ms", ClusterSettings::parseTimeout)
            .describe("How long a replicated log may hear nothing from its leader before it elects another.");
    public static final Setting<String> UNSAFE_BOOTSTRAP = Setting.text("cluster.unsafe_bootstrap", "")
            .describe(
                    "The id of a cluster state's group whose majority is lost for good; this node then goes on alone.");
    public static final Setting<Long> RECOVERY_RATE = Setting.bytes("indices.recovery.max_bytes_per_sec", "40mb")
            .dynamic()
            .describe("How fast a node may copy shard files from others; 0 means no limit.");
    public static final Setting<Long> SCRUB_RATE = Setting.bytes("indices.scrub.max_bytes_per_sec", "40mb")
            .dynamic()
            .describe("How fast a node reads the shards that it has opened, to find damage; 0 turns that off.");
    public static final Setting<Long> LOG_RETENTION = Setting.bytes("indices.recovery.log_retention_size", "512mb")
            .dynamic()
            .describe("How much log a shard keeps for a copy that is away; beyond it, that copy gets files instead.");
    public static final Setting<Boolean> ADAPTIVE_READS = Setting.bool(
                    "cluster.routing.use_adaptive_replica_selection", true)
            .dynamic()
            .describe("Whether searches and gets avoid the copies on nodes that are slow or silent.");

    public static final List<Setting<?>> ALL = List.of(
            CLUSTER_NAME,
            NODE_NAME,
            NODE_ROLES,
            NODE_MASTER,
            NODE_DATA,
            NODE_INGEST,
            NODE_ATTRIBUTES,
            TRANSPORT_PORT,
            TRANSPORT_HOST,
            NETWORK_PUBLISH_HOST,
            PUBLISH_HOST,
            PUBLISH_PORT,
            SEED_HOSTS,
            INITIAL_MASTERS,
            DISCOVERY_TYPE,
            NODE_TIMEOUT,
            ELECTION_TIMEOUT,
            UNSAFE_BOOTSTRAP,
            RECOVERY_RATE,
            SCRUB_RATE,
            LOG_RETENTION,
            ADAPTIVE_READS);

    private ClusterSettings() {}

    /** A node is alone unless it is told where to find others, or that it founds a cluster. */
    public static boolean isSingleNode(Settings settings) {
        boolean seeksOthers = !SEED_HOSTS.get(settings).isEmpty()
                || !INITIAL_MASTERS.get(settings).isEmpty();
        if (seeksOthers && DISCOVERY_TYPE.get(settings).equals("single-node")) {
            throw LarchException.illegalArgument("settings [" + SEED_HOSTS.key() + "] and [" + INITIAL_MASTERS.key()
                    + "] are not allowed when [discovery.type] is set to [single-node]");
        }
        return !seeksOthers;
    }

    /** How often a node shows that it is alive when it has nothing else to say. */
    public static Duration heartbeat(Settings settings) {
        return NODE_TIMEOUT.get(settings).dividedBy(4);
    }

    /** Describes this node for one run of its process. */
    public static ClusterNode describeNode(
            Settings settings, String nodeId, String host, String transportAddress, RandomGenerator random) {
        Map<String, String> attributes = new TreeMap<>();
        Settings given = settings.under("node.attr.");
        given.keys().forEach(name -> attributes.put(name, given.get(name, "")));
        String name = NODE_NAME.get(settings);
        return new ClusterNode(
                nodeId,
                RandomIds.next(random),
                name.isEmpty() ? nodeId.substring(0, 7) : name,
                host,
                transportAddress,
                roles(settings),
                attributes,
                Runtime.getRuntime().maxMemory());
    }

    private static Set<String> roles(Settings settings) {
        Set<String> roles = new HashSet<>(NODE_ROLES.get(settings));
        for (Setting<Boolean> older : List.of(NODE_MASTER, NODE_DATA, NODE_INGEST)) {
            if (older.isSet(settings) && NODE_ROLES.isSet(settings)) {
                throw LarchException.illegalArgument("give either [node.roles] or [" + older.key() + "], not both");
            }
            if (!older.get(settings)) {
                roles.remove(older.key().substring("node.".length()));
            }
        }
        return roles;
    }

    private static List<Integer> parsePorts(String text, String key) {
        Matcher range = Pattern.compile("(\\d{1,5})(?:-(\\d{1,5}))?").matcher(text);
        if (range.matches()) {
            int first = Integer.parseInt(range.group(1));
            int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
            if (first <= last && last <= 65_535) {
                return IntStream.rangeClosed(first, last).boxed().toList();
            }
        }
        throw LarchException.illegalArgument("[" + key + "] must be a port or a range of ports but was [" + text + "]");
    }

    private static List<String> parseRoles(String text, String key) {
        List<String> roles = text.equals("[]") ? List.of() : Scalars.splitCommas(text);
        for (String role : roles) {
            if (!KNOWN_ROLES.contains(role)) {
                throw LarchException.illegalArgument(
                        "unknown role [" + role + "] in [" + key + "]; the roles are " + KNOWN_ROLES);
            }
        }
        return roles;
    }

    private static Duration parseTimeout(String text, String key) {
        Duration timeout = Durations.parse(text, key);
        if (timeout.compareTo(Duration.ofMillis(100)) < 0 || timeout.compareTo(Duration.ofHours(1)) > 0) {
            throw LarchException.illegalArgument(
                    "[" + key + "] must be between [100ms] and [1h] but was [" + text + "]");
        }
        return timeout;
    }

    private static String parseDiscoveryType(String text, String key) {
        if (!text.equals("zen") && !text.equals("single-node")) {
            throw LarchException.illegalArgument("[" + key + "] must be [zen] or [single-node] but was [" + text + "]");
        }
        return text;
    }
}
