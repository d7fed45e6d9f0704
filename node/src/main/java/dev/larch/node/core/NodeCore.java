package dev.larch.node.core;

import dev.larch.cluster.Cluster;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.settings.LiveSetting;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.SettingCatalog;
import dev.larch.common.settings.Settings;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;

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
            .describe("The heap that aggregations and the like may take together; more fails the request with 429.");
    public static final Setting<Long> IN_FLIGHT_LIMIT = Setting.bytes("network.breaker.inflight_requests.limit", "10%")
            .dynamic()
            .describe("The bytes of all request bodies being served; more is answered with 429.");
    public static final List<Setting<?>> SETTINGS = List.of(REQUEST_LIMIT, IN_FLIGHT_LIMIT);

    public static NodeCore of(
            Settings settings,
            SettingCatalog catalog,
            Path configFolder,
            ThreadPools pools,
            Cluster cluster,
            Clock clock) {
        return new NodeCore(
                settings,
                catalog,
                configFolder,
                pools,
                cluster,
                breaker("request", REQUEST_LIMIT, cluster),
                breaker("in_flight_requests", IN_FLIGHT_LIMIT, cluster),
                new ConnectionCounts(),
                clock);
    }

    private static MemoryBreaker breaker(String name, Setting<Long> limit, Cluster cluster) {
        LiveSetting<Long> current = new LiveSetting<>(limit, cluster.service()::settings);
        return new MemoryBreaker(name, current::get);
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
