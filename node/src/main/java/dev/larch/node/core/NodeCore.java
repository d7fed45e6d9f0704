package dev.larch.node.core;

import dev.larch.cluster.Cluster;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.concurrent.ParentBreaker;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.settings.LiveSetting;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.SettingCatalog;
import dev.larch.common.settings.Settings;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.function.LongSupplier;

/**
 * What every feature of a node is built on.
 *
 * @param settings those that the node was started with; {@link #currentSettings} also has the cluster's
 * @param catalog every node and cluster setting that exists
 * @param requestBreaker the heap that running requests may take, such as for aggregations
 * @param inFlightBreaker the heap that the bodies of running requests may take
 */
public record NodeCore(
        Settings settings,
        SettingCatalog catalog,
        Path configFolder,
        ThreadPools pools,
        Cluster cluster,
        MemoryBreaker requestBreaker,
        MemoryBreaker inFlightBreaker,
        ConnectionCounts httpConnections,
        Clock clock) {

    private static final Setting<Long> REQUEST_LIMIT = Setting.bytes("indices.breaker.request.limit", "50%")
            .dynamic()
            .describe(
                    "The heap that aggregations, hits and replies may take together; more fails the request with 429.");
    public static final Setting<Long> IN_FLIGHT_LIMIT = Setting.bytes("network.breaker.inflight_requests.limit", "10%")
            .dynamic()
            .describe("The bytes of all request bodies being served; more is answered with 429.");
    private static final Setting<Long> TOTAL_LIMIT = Setting.bytes("indices.breaker.total.limit", "80%")
            .dynamic()
            .describe("The heap in use above which requests are answered with 429, except those that help to free it.");
    public static final Setting<Boolean> USE_REAL_MEMORY = Setting.bool("indices.breaker.total.use_real_memory", true)
            .describe(
                    "Whether the total is the JVM's live heap, or the sum of the other breakers. Off in an embedded node.");

    public static final List<Setting<?>> SETTINGS =
            List.of(REQUEST_LIMIT, IN_FLIGHT_LIMIT, TOTAL_LIMIT, USE_REAL_MEMORY);

    public static NodeCore of(
            Settings settings,
            SettingCatalog catalog,
            Path configFolder,
            ThreadPools pools,
            Cluster cluster,
            Clock clock) {
        ParentBreaker parent = new ParentBreaker(live(TOTAL_LIMIT, cluster), USE_REAL_MEMORY.get(settings));
        return new NodeCore(
                settings,
                catalog,
                configFolder,
                pools,
                cluster,
                parent.newChild("request", live(REQUEST_LIMIT, cluster)),
                parent.newChild("in_flight_requests", live(IN_FLIGHT_LIMIT, cluster)),
                new ConnectionCounts(),
                clock);
    }

    private static LongSupplier live(Setting<Long> limit, Cluster cluster) {
        LiveSetting<Long> current = new LiveSetting<>(limit, cluster.service()::settings);
        return current::get;
    }

    /** The limit on the heap as a whole. */
    public ParentBreaker parentBreaker() {
        return Objects.requireNonNull(requestBreaker.parent());
    }

    public ClusterState state() {
        return cluster.service().state();
    }

    /** This node's settings with the cluster's laid over them. */
    public Settings currentSettings() {
        return cluster.service().settings();
    }

    public String nodeId() {
        return cluster.localNode().id();
    }
}
