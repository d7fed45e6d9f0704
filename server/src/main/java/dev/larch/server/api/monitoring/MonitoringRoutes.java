package dev.larch.server.api.monitoring;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.node.core.NodeCore;
import dev.larch.node.monitoring.Figures;
import dev.larch.node.monitoring.HotThreads;
import dev.larch.node.monitoring.Monitoring;
import dev.larch.node.monitoring.NodeInformation;
import dev.larch.node.monitoring.NodeMetric;
import dev.larch.node.monitoring.NodeReports;
import dev.larch.node.monitoring.NodeTargets;
import dev.larch.server.api.indices.IndexParams;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What nodes and the cluster report about themselves. */
public final class MonitoringRoutes {
    private static final String NODES = "node_id";

    private final NodeCore core;
    private final Monitoring monitoring;

    private MonitoringRoutes(NodeCore core, Monitoring monitoring) {
        this.core = core;
        this.monitoring = monitoring;
    }

    public static void register(Routes routes, NodeCore core, Monitoring monitoring) {
        new IndexMonitoringRoutes(monitoring).register(routes);
        new MonitoringRoutes(core, monitoring).register(routes);
    }

    private void register(Routes routes) {
        routes.endpoint(Operation.NODES_INFO, Right.MONITOR, this::info)
                .get("/_nodes", "/_nodes/{node_id}", "/_nodes/{node_id}/{metric}", "/_nodes/{node_id}/info/{metric}")
                .params("flat_settings", "timeout");
        routes.endpoint(Operation.NODES_STATS, Right.MONITOR, this::stats)
                .get("/_nodes/stats", "/_nodes/stats/{metric}", "/_nodes/stats/{metric}/{index_metric}")
                .get(
                        "/_nodes/{node_id}/stats",
                        "/_nodes/{node_id}/stats/{metric}",
                        "/_nodes/{node_id}/stats/{metric}/{index_metric}")
                .params(StatsParams.SCOPE)
                .params("timeout");
        routes.endpoint(Operation.HOT_THREADS, Right.MONITOR, this::hotThreads)
                .get(
                        "/_nodes/hot_threads",
                        "/_nodes/{node_id}/hot_threads",
                        "/_nodes/hotthreads",
                        "/_nodes/{node_id}/hotthreads")
                .get("/_cluster/nodes/hot_threads", "/_cluster/nodes/{node_id}/hot_threads")
                .get("/_cluster/nodes/hotthreads", "/_cluster/nodes/{node_id}/hotthreads")
                .params("threads", "interval", "snapshots", "type", "ignore_idle_threads", "timeout");
        routes.endpoint(Operation.CLUSTER_STATS, Right.MONITOR, this::clusterStats)
                .get("/_cluster/stats", "/_cluster/stats/nodes/{node_id}")
                .params("flat_settings", "timeout");
        routes.endpoint(Operation.METRICS, Right.MONITOR, this::metrics)
                .get("/_metrics")
                .params("nodes", "indices");
        routes.endpoint(Operation.DIAGNOSE, Right.MONITOR, _ -> Reply.ok(monitoring.diagnose()))
                .get("/_cluster/diagnose");
        routes.endpoint(Operation.NODES_USAGE, Right.MONITOR, MonitoringRoutes::usage)
                .get(
                        "/_nodes/usage",
                        "/_nodes/usage/{metric}",
                        "/_nodes/{node_id}/usage",
                        "/_nodes/{node_id}/usage/{metric}")
                .params("timeout");
    }

    /** The one step of {@code /_nodes/x} names parts if it can, and otherwise nodes. Unknown parts are passed over. */
    private Reply info(Request request) {
        Map<String, NodeInformation.Part> known = StatsParams.byName(NodeInformation.Part.class);
        List<String> first = request.list(NODES);
        boolean firstNamesParts = !request.has("metric") && known.keySet().containsAll(first);
        List<String> names = firstNamesParts ? first : request.list("metric");
        Collection<NodeInformation.Part> parts = names.isEmpty() || names.contains("_all")
                ? known.values()
                : names.stream().filter(known::containsKey).map(known::get).toList();
        return reply(monitoring
                .nodeInformation()
                .of(
                        targets(request, firstNamesParts ? List.of() : first),
                        Set.copyOf(parts),
                        IndexParams.flatSettings(request)));
    }

    private Reply stats(Request request) {
        Set<NodeMetric> metrics = StatsParams.metrics(request, request.list("metric"), NodeMetric.class, "metric");
        if (request.has("index_metric") && !metrics.contains(NodeMetric.INDICES)) {
            throw LarchException.illegalArgument("request [" + request.path() + "] contains index metrics ["
                    + request.param("index_metric") + "] but indices stats not requested");
        }
        return reply(monitoring
                .nodeStatistics()
                .of(
                        targets(request, request.list(NODES)),
                        metrics,
                        StatsParams.scope(request, "index_metric", "index metric"),
                        StatsParams.level(request, "node", "node")));
    }

    private static NodeTargets targets(Request request, List<String> selectors) {
        return new NodeTargets(selectors, request.duration("timeout"));
    }

    private Reply reply(NodeReports<JsonObject> reports) {
        return Reply.ok(
                Figures.readable(NodeReports.toJson(reports, core.cluster().name())));
    }

    private Reply hotThreads(Request request) {
        HotThreads options = new HotThreads(
                request.choice("type", HotThreads.Kind.CPU),
                request.integer("threads", 3),
                request.duration("interval", Duration.ofMillis(500)),
                request.integer("snapshots", 10),
                request.bool("ignore_idle_threads", true));
        return Reply.text(monitoring.hotThreads(targets(request, request.list(NODES)), options));
    }

    private Reply clusterStats(Request request) {
        return Reply.ok(Figures.readable(monitoring.clusterStatistics(targets(request, request.list(NODES)))));
    }

    private Reply metrics(Request request) {
        List<String> nodes = request.has("nodes") ? request.list("nodes") : List.of("_local");
        String text = monitoring.prometheusMetrics(NodeTargets.of(nodes), request.bool("indices", false));
        return Reply.bytes("text/plain; version=0.0.4; charset=utf-8", text.getBytes(StandardCharsets.UTF_8));
    }

    private static Reply usage(Request request) {
        throw LarchException.notImplemented("Counting the use of features [" + request.path() + "]");
    }
}
