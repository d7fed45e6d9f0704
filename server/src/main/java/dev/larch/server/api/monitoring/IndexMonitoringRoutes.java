package dev.larch.server.api.monitoring;

import dev.larch.cluster.state.HealthStatus;
import dev.larch.common.json.JsonObject;
import dev.larch.node.monitoring.CacheClearing;
import dev.larch.node.monitoring.Figures;
import dev.larch.node.monitoring.Monitoring;
import dev.larch.node.monitoring.ShardOrigins;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.server.api.indices.IndexParams;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Statistics, segments, recoveries, stores and caches of indices. */
final class IndexMonitoringRoutes {
    private final Monitoring monitoring;

    IndexMonitoringRoutes(Monitoring monitoring) {
        this.monitoring = monitoring;
    }

    void register(Routes routes) {
        routes.endpoint(Operation.INDEX_STATS, Right.STATISTICS, this::stats)
                .get("/_stats", "/_stats/{metric}", "/{index}/_stats", "/{index}/_stats/{metric}")
                .params(IndexParams.NAMES)
                .params(StatsParams.SCOPE)
                .params("forbid_closed_indices");
        routes.endpoint(Operation.SEGMENTS, Right.STATISTICS, this::segments)
                .get("/_segments", "/{index}/_segments")
                .params(IndexParams.NAMES)
                .params("verbose");
        routes.endpoint(Operation.RECOVERY, Right.MONITOR, this::recovery)
                .get("/_recovery", "/{index}/_recovery")
                .params(IndexParams.NAMES)
                .params("detailed", "active_only");
        routes.endpoint(Operation.SHARD_STORES, Right.MONITOR, this::stores)
                .get("/_shard_stores", "/{index}/_shard_stores")
                .params(IndexParams.NAMES)
                .params("status");
        routes.endpoint(Operation.CLEAR_CACHES, Right.MANAGE, this::clearCaches)
                .post("/_cache/clear", "/{index}/_cache/clear")
                .params(IndexParams.NAMES)
                .params("index", "query", "request", "fielddata", "fields");
    }

    private Reply stats(Request request) {
        IndexOptions defaults = request.bool("forbid_closed_indices", true)
                ? IndexOptions.STRICT_OPEN
                : IndexOptions.STRICT_EXPAND_OPEN;
        return Reply.ok(Figures.readable(monitoring
                .indexStatistics()
                .stats(
                        IndexParams.selection(request, defaults),
                        StatsParams.scope(request, "metric", "metric"),
                        StatsParams.level(request, "cluster", "indices"))));
    }

    private Reply segments(Request request) {
        IndexSelection selection = IndexParams.selection(request, IndexOptions.STRICT_OPEN);
        return Reply.ok(Figures.readable(monitoring.indexStatistics().segmentReport(selection)));
    }

    private Reply recovery(Request request) {
        JsonObject.Builder byIndex = JsonObject.builder();
        monitoring
                .origins()
                .recoveries(
                        IndexParams.selection(request, IndexOptions.STRICT_EXPAND_OPEN_CLOSED),
                        request.bool("active_only", false),
                        request.bool("detailed", false))
                .stream()
                .collect(Collectors.groupingBy(
                        ShardOrigins.Recovery::index,
                        TreeMap::new,
                        Collectors.mapping(ShardOrigins.Recovery::report, Collectors.toList())))
                .forEach((index, shards) -> byIndex.put(index, JsonObject.of("shards", shards)));
        return Reply.ok(Figures.readable(byIndex.build()));
    }

    private Reply stores(Request request) {
        List<String> named = request.has("status") ? request.list("status") : List.of("yellow", "red");
        Set<HealthStatus> statuses =
                StatsParams.metrics(request, named.contains("all") ? List.of() : named, HealthStatus.class, "status");
        return Reply.ok(
                monitoring.origins().stores(IndexParams.selection(request, IndexOptions.STRICT_EXPAND_OPEN), statuses));
    }

    /** A request that names no cache clears them all. */
    private Reply clearCaches(Request request) {
        boolean query = request.bool("query", false);
        boolean requests = request.bool("request", false);
        boolean fielddata = request.bool("fielddata", false) || request.has("fields");
        boolean all = !query && !requests && !fielddata;
        return Reply.ok(monitoring
                .indexStatistics()
                .clearCaches(
                        IndexParams.selection(request, IndexOptions.STRICT_OPEN),
                        new CacheClearing(all || query, all || requests, all || fielddata, request.list("fields"))));
    }
}
