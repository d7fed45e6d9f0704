package dev.larch.server.api.cat;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.node.monitoring.figures.IndexMetric;
import dev.larch.node.monitoring.figures.StatsScope;
import dev.larch.node.monitoring.nodes.NodeDescription;
import dev.larch.node.monitoring.nodes.NodeMetric;
import dev.larch.server.api.monitoring.replies.NodeInfoReply;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The tables with a row for each node. */
final class NodeTables {
    private final ClusterService service;
    private final NodeRows rows;

    NodeTables(ClusterService service, NodeRows rows) {
        this.service = service;
        this.rows = rows;
    }

    Reply nodes(Request request) {
        String master = service.masterId();
        CatTable<NodeRow> table = new CatTable<NodeRow>()
                .optional("id nodeId", "node id", NodeRow.id(request))
                .optional("pid p", "process id", NodeRow.described(NodeDescription::pid))
                .column("ip i", "address", row -> row.node().host())
                .optional("port po", "port for other nodes", row -> NodeRow.port(row.node()))
                .optional("http_address http", "address for clients", NodeRow.described(NodeDescription::httpAddress))
                .optional("version v", "version of the API", NodeRow.described(NodeDescription::apiVersion))
                .optional("flavor f", "build flavor", NodeRow.described(_ -> NodeInfoReply.BUILD_FLAVOR))
                .optional("type t", "build type", NodeRow.described(_ -> NodeInfoReply.BUILD_TYPE))
                .optional("build b", "build", NodeRow.described(NodeInfoReply::buildHash))
                .optional(
                        "jdk j",
                        "Java version",
                        NodeRow.described(info -> info.requireJvm().release().version()))
                .optional(
                        "disk.total dt diskTotal",
                        "size of the disk",
                        NodeRow.size(row -> row.disk().totalBytes()))
                .optional(
                        "disk.used du diskUsed",
                        "disk in use",
                        NodeRow.size(row -> row.disk().usedBytes()))
                .optional(
                        "disk.avail d da disk diskAvail",
                        "disk available",
                        NodeRow.size(row -> row.disk().availableBytes()))
                .optional(
                        "disk.used_percent dup diskUsedPercent",
                        "share of the disk in use",
                        row -> Cells.decimal("%.2f", row.disk().usedPercent()))
                .optional(
                        "heap.current hc heapCurrent",
                        "heap in use",
                        NodeRow.size(row -> row.heap().usedBytes()))
                .column(
                        "heap.percent hp heapPercent",
                        "share of the heap in use",
                        row -> row.heap().usedPercent())
                .optional(
                        "heap.max hm heapMax",
                        "most heap allowed",
                        NodeRow.size(row -> row.heap().maxBytes()))
                .optional(
                        "ram.current rc ramCurrent",
                        "memory of the machine in use",
                        NodeRow.size(row -> row.memory().usedBytes()))
                .column(
                        "ram.percent rp ramPercent",
                        "share of that memory in use",
                        row -> row.memory().usedPercent())
                .optional(
                        "ram.max rm ramMax",
                        "memory of the machine",
                        NodeRow.size(row -> row.memory().totalBytes()))
                .optional(
                        "file_desc.current fdc fileDescriptorCurrent",
                        "open files",
                        row -> row.stats().requireProcess().openFiles())
                .optional(
                        "file_desc.percent fdp fileDescriptorPercent",
                        "share of the limit",
                        row -> row.stats().requireProcess().openFilesPercent())
                .optional(
                        "file_desc.max fdm fileDescriptorMax",
                        "limit on open files",
                        row -> row.stats().requireProcess().maxFiles())
                .column(
                        "cpu",
                        "recent use of the machine's processors",
                        row -> row.stats().requireOs().cpuPercent())
                .column("load_1m l", "load over a minute", load(1))
                .column("load_5m", "load over 5 minutes", load(5))
                .column("load_15m", "load over 15 minutes", load(15))
                .optional(
                        "uptime u",
                        "time since the start",
                        row -> Duration.ofMillis(row.stats().requireJvm().uptimeMillis()))
                .column("node.role r role nodeRole", "first letters of its roles", row -> roles(row.node()))
                .column("master m", "* for the master", row -> row.node().id().equals(master) ? "*" : "-")
                .column("name n", "node name", row -> row.node().name())
                .optional(
                        "script.compilations scrcc scriptCompilations",
                        "scripts compiled",
                        row -> row.stats().scripts().compilations())
                .optional(
                        "script.cache_evictions scrce scriptCacheEvictions",
                        "scripts dropped from the cache",
                        row -> row.stats().scripts().cacheEvictions());
        FigureColumns.summable()
                .forEach(column -> table.optional(
                        column.names(),
                        column.description(),
                        row -> column.cell().apply(row.shards())));
        StatsScope scope = CatParameters.namesColumns(request) ? StatsScope.ALL : StatsScope.of();
        return table.reply(
                request,
                () -> rows.fetch(
                        List.of(),
                        scope,
                        NodeMetric.INDICES,
                        NodeMetric.OS,
                        NodeMetric.PROCESS,
                        NodeMetric.JVM,
                        NodeMetric.FS,
                        NodeMetric.SCRIPT));
    }

    private static String roles(ClusterNode node) {
        return node.roles().isEmpty()
                ? "-"
                : node.roles().stream()
                        .map(role -> role.substring(0, 1))
                        .sorted()
                        .collect(Collectors.joining());
    }

    private static Function<NodeRow, @Nullable Object> load(int minutes) {
        return row -> row.stats().requireOs().loadByMinutes().get(minutes) instanceof Double load
                ? Cells.decimal("%.2f", load)
                : null;
    }

    /** The copies on a node, or with no node those that are unassigned. */
    private record Load(long copies, @Nullable NodeRow row) {}

    Reply allocation(Request request) {
        return new CatTable<Load>()
                .column("shards s", "shard copies", Load::copies)
                .column(
                        "disk.indices di diskIndices",
                        "size of those copies",
                        ofNode(NodeRow.size(row -> row.shards().store().bytes())))
                .column(
                        "disk.used du diskUsed",
                        "disk in use",
                        ofNode(NodeRow.size(row -> row.disk().usedBytes())))
                .column(
                        "disk.avail da diskAvail",
                        "disk available",
                        ofNode(NodeRow.size(row -> row.disk().availableBytes())))
                .column(
                        "disk.total dt diskTotal",
                        "size of the disk",
                        ofNode(NodeRow.size(row -> row.disk().totalBytes())))
                .column("disk.percent dp diskPercent", "share of the disk in use", ofNode(row ->
                        (int) row.disk().usedPercent()))
                .column("host h", "host", ofNode(row -> row.node().host()))
                .column("ip", "address", ofNode(row -> row.node().host()))
                .column(
                        "node n",
                        "node name",
                        load -> load.row == null
                                ? "UNASSIGNED"
                                : load.row.node().name())
                .reply(request, () -> loads(request.get(CatParameters.NODE_ID)));
    }

    private static Function<Load, @Nullable Object> ofNode(Function<NodeRow, @Nullable Object> cell) {
        return load -> load.row == null ? null : cell.apply(load.row);
    }

    private List<Load> loads(List<String> selectors) {
        Map<String, Long> copies = service.state().routing().values().stream()
                .flatMap(index -> index.shards().stream())
                .flatMap(shard -> shard.listedCopies().stream())
                .collect(Collectors.groupingBy(
                        copy -> Objects.requireNonNullElse(copy.node(), ""), Collectors.counting()));
        List<Load> loads = new ArrayList<>();
        for (NodeRow row : rows.fetch(selectors, StatsScope.of(IndexMetric.STORE), NodeMetric.INDICES, NodeMetric.FS)) {
            if (row.node().holdsData()) {
                loads.add(new Load(copies.getOrDefault(row.node().id(), 0L), row));
            }
        }
        if (copies.containsKey("")) {
            loads.add(new Load(copies.get(""), null));
        }
        return loads;
    }
}
