package dev.larch.server.api.monitoring;

import dev.larch.cluster.state.HealthStatus;
import dev.larch.node.monitoring.figures.Breakdown;
import dev.larch.node.monitoring.figures.StatsScope;
import dev.larch.node.monitoring.indices.CacheClearing;
import dev.larch.node.monitoring.indices.IndexStatistics;
import dev.larch.node.monitoring.origins.ShardOrigins;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.server.api.monitoring.replies.IndexReplies;
import dev.larch.server.api.monitoring.replies.OriginReplies;
import dev.larch.server.api.parameters.IndexParameters;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.rest.InertParameter;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.ParameterGroup;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.List;
import java.util.Set;

/** Statistics, segments, recoveries, stores and caches of indices. */
final class IndexMonitoringRoutes {
    private static final Parameter<Boolean> FORBID_CLOSED = Parameter.flag("forbid_closed_indices", true);
    private static final InertParameter VERBOSE =
            InertParameter.of("verbose", "Segments are mapped files, so there is no use of the heap to break down.");
    private static final ParameterGroup<IndexSelection> OPEN_AND_CLOSED =
            IndexParameters.selection(IndexOptions.STRICT_EXPAND_OPEN_CLOSED);
    private static final Parameter<Boolean> DETAILED = Parameter.flag("detailed", false);
    private static final Parameter<Boolean> ACTIVE_ONLY = Parameter.flag("active_only", false);
    private static final Parameter<List<String>> STATUS = Parameter.list("status", List.of("yellow", "red"));
    private static final Parameter<Boolean> QUERY_CACHE = Parameter.flag("query", false);
    private static final Parameter<Boolean> REQUEST_CACHE = Parameter.flag("request", false);
    private static final Parameter<Boolean> FIELDDATA = Parameter.flag("fielddata", false);

    private final IndexStatistics statistics;
    private final ShardOrigins origins;

    IndexMonitoringRoutes(IndexStatistics statistics, ShardOrigins origins) {
        this.statistics = statistics;
        this.origins = origins;
    }

    void register(Routes routes) {
        routes.endpoint(Operation.INDEX_STATS, Right.STATISTICS, this::stats)
                .get("/_stats", "/_stats/{metric}", "/{index}/_stats", "/{index}/_stats/{metric}")
                .takes(IndexParameters.STRICT_OPEN, StatsParameters.SCOPE_AND_LEVEL, FORBID_CLOSED);
        routes.endpoint(Operation.SEGMENTS, Right.STATISTICS, this::segments)
                .get("/_segments", "/{index}/_segments")
                .takes(IndexParameters.STRICT_OPEN, VERBOSE);
        routes.endpoint(Operation.RECOVERY, Right.MONITOR, this::recovery)
                .get("/_recovery", "/{index}/_recovery")
                .takes(OPEN_AND_CLOSED, DETAILED, ACTIVE_ONLY);
        routes.endpoint(Operation.SHARD_STORES, Right.MONITOR, this::stores)
                .get("/_shard_stores", "/{index}/_shard_stores")
                .takes(IndexParameters.STRICT_EXPAND_OPEN, STATUS);
        routes.endpoint(Operation.CLEAR_CACHES, Right.MANAGE, this::clearCaches)
                .post("/_cache/clear", "/{index}/_cache/clear")
                .takes(IndexParameters.STRICT_OPEN, PathParameters.INDICES)
                .takes(QUERY_CACHE, REQUEST_CACHE, FIELDDATA, StatsParameters.FIELDS);
    }

    private Reply stats(Request request) {
        IndexSelection selection = request.get(
                request.get(FORBID_CLOSED) ? IndexParameters.STRICT_OPEN : IndexParameters.STRICT_EXPAND_OPEN);
        StatsScope scope = StatsParameters.scope(request, StatsParameters.METRIC, "metric");
        Breakdown breakdown = StatsParameters.breakdown(request, "cluster", Breakdown.INDICES);
        return Reply.ok(IndexReplies.stats(
                statistics.measure(selection, scope, breakdown == Breakdown.SHARDS), scope, breakdown));
    }

    private Reply segments(Request request) {
        return Reply.ok(IndexReplies.segments(statistics.segments(request.get(IndexParameters.STRICT_OPEN))));
    }

    private Reply recovery(Request request) {
        IndexSelection selection = request.get(OPEN_AND_CLOSED);
        boolean activeOnly = request.get(ACTIVE_ONLY);
        boolean detailed = request.get(DETAILED);
        return Reply.ok(OriginReplies.recoveries(origins.recoveries(selection, activeOnly), detailed));
    }

    private Reply stores(Request request) {
        List<String> named = request.get(STATUS);
        Set<HealthStatus> statuses = StatsParameters.metrics(
                request, named.contains("all") ? List.of() : named, HealthStatus.class, "status");
        return Reply.ok(
                OriginReplies.stores(origins.stores(request.get(IndexParameters.STRICT_EXPAND_OPEN), statuses)));
    }

    /** A request that names no cache clears them all. */
    private Reply clearCaches(Request request) {
        boolean query = request.get(QUERY_CACHE);
        boolean requests = request.get(REQUEST_CACHE);
        boolean fielddata = request.get(FIELDDATA) || request.has(StatsParameters.FIELDS);
        boolean all = !query && !requests && !fielddata;
        CacheClearing caches =
                new CacheClearing(all || query, all || requests, all || fielddata, request.get(StatsParameters.FIELDS));
        return Reply.ok(statistics
                .clearCaches(request.get(IndexParameters.STRICT_OPEN), caches)
                .toJson());
    }
}
