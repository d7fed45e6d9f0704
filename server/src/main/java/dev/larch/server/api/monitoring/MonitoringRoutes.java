package dev.larch.server.api.monitoring;

import dev.larch.cluster.service.ClusterService;
import dev.larch.common.error.LarchException;
import dev.larch.node.monitoring.Monitoring;
import dev.larch.node.monitoring.figures.Breakdown;
import dev.larch.node.monitoring.figures.StatsScope;
import dev.larch.node.monitoring.machine.HotThreads;
import dev.larch.node.monitoring.nodes.NodeFigures;
import dev.larch.node.monitoring.nodes.NodeInformation;
import dev.larch.node.monitoring.nodes.NodeMetric;
import dev.larch.node.monitoring.nodes.NodeReports;
import dev.larch.node.monitoring.nodes.NodeTargets;
import dev.larch.server.api.monitoring.prometheus.PrometheusMetrics;
import dev.larch.server.api.monitoring.replies.ClusterStatsReply;
import dev.larch.server.api.monitoring.replies.DiagnosisReply;
import dev.larch.server.api.monitoring.replies.HotThreadsText;
import dev.larch.server.api.monitoring.replies.NodeInfoReply;
import dev.larch.server.api.monitoring.replies.NodeStatsReply;
import dev.larch.server.api.parameters.ReplyParameters;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What nodes and the cluster report about themselves. */
public final class MonitoringRoutes {
    private static final Parameter<List<String>> NODE_ID = Parameter.list("node_id");
    private static final Parameter<List<String>> INDEX_METRIC = Parameter.list("index_metric");
    private static final Parameter<@Nullable Duration> TIMEOUT = Parameter.duration("timeout");
    private static final Parameter<HotThreads.Kind> KIND = Parameter.choice("type", HotThreads.Kind.CPU);
    private static final Parameter<Integer> THREADS = Parameter.integer("threads", 3);
    private static final Parameter<Duration> INTERVAL = Parameter.duration("interval", Duration.ofMillis(500));
    private static final Parameter<Integer> SNAPSHOTS = Parameter.integer("snapshots", 10);
    private static final Parameter<Boolean> IGNORE_IDLE = Parameter.flag("ignore_idle_threads", true);
    private static final Parameter<List<String>> SCRAPED_NODES = Parameter.list("nodes", List.of("_local"));
    private static final Parameter<Boolean> BY_INDEX = Parameter.flag("indices", false);

    private final ClusterService service;
    private final String clusterName;
    private final Monitoring monitoring;

    private MonitoringRoutes(ClusterService service, String clusterName, Monitoring monitoring) {
        this.service = service;
        this.clusterName = clusterName;
        this.monitoring = monitoring;
    }

    public static void register(Routes routes, ClusterService service, String clusterName, Monitoring monitoring) {
        new IndexMonitoringRoutes(monitoring.indexStatistics(), monitoring.origins()).register(routes);
        new MonitoringRoutes(service, clusterName, monitoring).register(routes);
    }

    private void register(Routes routes) {
        routes.endpoint(Operation.NODES_INFO, Right.MONITOR, this::info)
                .get("/_nodes", "/_nodes/{node_id}", "/_nodes/{node_id}/{metric}", "/_nodes/{node_id}/info/{metric}")
                .takes(ReplyParameters.FLAT_SETTINGS, TIMEOUT);
        routes.endpoint(Operation.NODES_STATS, Right.MONITOR, this::stats)
                .get("/_nodes/stats", "/_nodes/stats/{metric}", "/_nodes/stats/{metric}/{index_metric}")
                .get(
                        "/_nodes/{node_id}/stats",
                        "/_nodes/{node_id}/stats/{metric}",
                        "/_nodes/{node_id}/stats/{metric}/{index_metric}")
                .takes(StatsParameters.SCOPE_AND_LEVEL, TIMEOUT);
        routes.endpoint(Operation.HOT_THREADS, Right.MONITOR, this::hotThreads)
                .get(
                        "/_nodes/hot_threads",
                        "/_nodes/{node_id}/hot_threads",
                        "/_nodes/hotthreads",
                        "/_nodes/{node_id}/hotthreads")
                .get("/_cluster/nodes/hot_threads", "/_cluster/nodes/{node_id}/hot_threads")
                .get("/_cluster/nodes/hotthreads", "/_cluster/nodes/{node_id}/hotthreads")
                .takes(KIND, THREADS, INTERVAL, SNAPSHOTS, IGNORE_IDLE, TIMEOUT);
        routes.endpoint(Operation.CLUSTER_STATS, Right.MONITOR, this::clusterStats)
                .get("/_cluster/stats", "/_cluster/stats/nodes/{node_id}")
                .takes(ReplyParameters.INERT_FLAT_SETTINGS, TIMEOUT);
        routes.endpoint(Operation.METRICS, Right.MONITOR, this::metrics)
                .get("/_metrics")
                .takes(SCRAPED_NODES, BY_INDEX);
        routes.endpoint(Operation.DIAGNOSE, Right.MONITOR, this::diagnose).get("/_cluster/diagnose");
        routes.endpoint(Operation.NODES_USAGE, Right.MONITOR, MonitoringRoutes::usage)
                .get(
                        "/_nodes/usage",
                        "/_nodes/usage/{metric}",
                        "/_nodes/{node_id}/usage",
                        "/_nodes/{node_id}/usage/{metric}")
                .takes(TIMEOUT.inert("The endpoint is not implemented."));
    }

    /** The one step of {@code /_nodes/x} names parts if it can, and otherwise nodes. Unknown parts are passed over. */
    private Reply info(Request request) {
        Map<String, NodeInformation.Part> known = StatsParameters.byName(NodeInformation.Part.class);
        List<String> first = request.get(NODE_ID);
        boolean firstNamesParts =
                !request.has(StatsParameters.METRIC) && known.keySet().containsAll(first);
        List<String> names = firstNamesParts ? first : request.get(StatsParameters.METRIC);
        Set<NodeInformation.Part> parts = Set.copyOf(
                names.isEmpty() || names.contains("_all")
                        ? known.values()
                        : names.stream()
                                .filter(known::containsKey)
                                .map(known::get)
                                .toList());
        NodeTargets targets = new NodeTargets(firstNamesParts ? List.of() : first, request.get(TIMEOUT));
        boolean flatSettings = request.get(ReplyParameters.FLAT_SETTINGS);
        return Reply.ok(
                NodeInfoReply.of(monitoring.nodeInformation().of(targets, parts), clusterName, parts, flatSettings));
    }

    private Reply stats(Request request) {
        Set<NodeMetric> metrics =
                StatsParameters.metrics(request, request.get(StatsParameters.METRIC), NodeMetric.class, "metric");
        if (request.has(INDEX_METRIC) && !metrics.contains(NodeMetric.INDICES)) {
            throw LarchException.illegalArgument("request [" + request.path() + "] contains index metrics ["
                    + request.text(INDEX_METRIC) + "] but indices stats not requested");
        }
        NodeTargets targets = targets(request);
        StatsScope scope = StatsParameters.scope(request, INDEX_METRIC, "index metric");
        Breakdown breakdown = StatsParameters.breakdown(request, "node", Breakdown.NONE);
        NodeReports<NodeFigures> reports = monitoring.nodeStatistics().of(targets, metrics, scope, breakdown);
        return Reply.ok(NodeStatsReply.of(reports, clusterName, metrics, scope, breakdown));
    }

    private static NodeTargets targets(Request request) {
        return new NodeTargets(request.get(NODE_ID), request.get(TIMEOUT));
    }

    private Reply hotThreads(Request request) {
        HotThreads asked = new HotThreads(
                request.get(KIND),
                request.get(THREADS),
                request.get(INTERVAL),
                request.get(SNAPSHOTS),
                request.get(IGNORE_IDLE));
        return Reply.text(HotThreadsText.of(monitoring.nodeStatistics().hotThreads(targets(request), asked), asked));
    }

    private Reply clusterStats(Request request) {
        return Reply.ok(ClusterStatsReply.of(monitoring.clusterStatistics().of(targets(request)), clusterName));
    }

    private Reply metrics(Request request) {
        NodeTargets targets = NodeTargets.of(request.get(SCRAPED_NODES));
        boolean byIndex = request.get(BY_INDEX);
        NodeReports<NodeFigures> nodes = monitoring
                .nodeStatistics()
                .of(
                        targets,
                        EnumSet.complementOf(EnumSet.of(NodeMetric.DISCOVERY)),
                        StatsScope.ALL,
                        byIndex ? Breakdown.INDICES : Breakdown.NONE);
        String text = PrometheusMetrics.of(
                service.state(),
                service.masterId() != null,
                nodes,
                monitoring.counting().of(targets, byIndex),
                byIndex);
        return Reply.bytes("text/plain; version=0.0.4; charset=utf-8", text.getBytes(StandardCharsets.UTF_8));
    }

    private Reply diagnose(Request request) {
        return Reply.ok(DiagnosisReply.of(monitoring.diagnoses().diagnose()));
    }

    private static Reply usage(Request request) {
        throw LarchException.notImplemented("Counting the use of features [" + request.path() + "]");
    }
}
