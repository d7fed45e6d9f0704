package dev.larch.server.api.cat;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.node.Node;
import dev.larch.node.monitoring.Figures;
import dev.larch.node.monitoring.IndexMetric;
import dev.larch.node.monitoring.NodeMetric;
import dev.larch.node.monitoring.StatsScope;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The tables with a row for each node. */
final class NodeTables {
    private final Node node;

    NodeTables(Node node) {
        this.node = node;
    }

    Reply nodes(Request request) {
        String master = node.core().cluster().service().masterId();
        CatTable<NodeRow> table = new CatTable<NodeRow>()
                .optional("id nodeId", "node id", row -> NodeRow.id(row, request))
                .optional("pid p", "process id", NodeRow.described("process.id"))
                .column("ip i", "address", row -> row.node().host())
                .optional("port po", "port for other nodes", row -> NodeRow.port(row.node()))
                .optional("http_address http", "address for clients", NodeRow.described("http.publish_address"))
                .optional("version v", "version of the API", NodeRow.described("version"))
                .optional("flavor f", "build flavor", NodeRow.described("build_flavor"))
                .optional("type t", "build type", NodeRow.described("build_type"))
                .optional("build b", "build", NodeRow.described("build_hash"))
                .optional("jdk j", "Java version", NodeRow.described("jvm.version"))
                .optional("disk.total dt diskTotal", "size of the disk", NodeRow.stat("fs.total.total_in_bytes"))
                .optional("disk.used du diskUsed", "disk in use", row -> new Cells.Bytes(diskUsed(row)))
                .optional(
                        "disk.avail d da disk diskAvail", "disk available", NodeRow.stat("fs.total.available_in_bytes"))
                .optional(
                        "disk.used_percent dup diskUsedPercent",
                        "share of the disk in use",
                        row -> Cells.decimal("%.2f", diskPercent(row)))
                .optional("heap.current hc heapCurrent", "heap in use", NodeRow.stat("jvm.mem.heap_used_in_bytes"))
                .column(
                        "heap.percent hp heapPercent",
                        "share of the heap in use",
                        NodeRow.stat("jvm.mem.heap_used_percent"))
                .optional("heap.max hm heapMax", "most heap allowed", NodeRow.stat("jvm.mem.heap_max_in_bytes"))
                .optional(
                        "ram.current rc ramCurrent",
                        "memory of the machine in use",
                        NodeRow.stat("os.mem.used_in_bytes"))
                .column("ram.percent rp ramPercent", "share of that memory in use", NodeRow.stat("os.mem.used_percent"))
                .optional("ram.max rm ramMax", "memory of the machine", NodeRow.stat("os.mem.total_in_bytes"))
                .optional(
                        "file_desc.current fdc fileDescriptorCurrent",
                        "open files",
                        NodeRow.stat("process.open_file_descriptors"))
                .optional(
                        "file_desc.percent fdp fileDescriptorPercent",
                        "share of the limit",
                        NodeTables::openFilesPercent)
                .optional(
                        "file_desc.max fdm fileDescriptorMax",
                        "limit on open files",
                        NodeRow.stat("process.max_file_descriptors"))
                .column("cpu", "recent use of the machine's processors", NodeRow.stat("os.cpu.percent"))
                .column("load_1m l", "load over a minute", load("1m"))
                .column("load_5m", "load over 5 minutes", load("5m"))
                .column("load_15m", "load over 15 minutes", load("15m"))
                .optional("uptime u", "time since the start", NodeRow.stat("jvm.uptime_in_millis"))
                .column("node.role r role nodeRole", "first letters of its roles", row -> roles(row.node()))
                .column("master m", "* for the master", row -> row.node().id().equals(master) ? "*" : "-")
                .column("name n", "node name", row -> row.node().name())
                .optional(
                        "script.compilations scrcc scriptCompilations",
                        "scripts compiled",
                        NodeRow.stat("script.compilations"))
                .optional(
                        "script.cache_evictions scrce scriptCacheEvictions",
                        "scripts dropped from the cache",
                        NodeRow.stat("script.cache_evictions"));
        FigureColumns.summable()
                .forEach(column ->
                        table.optional(column.names(), column.description(), NodeRow.stat("indices." + column.path())));
        StatsScope scope = request.has("h") || request.has("s") ? StatsScope.ALL : StatsScope.of();
        return table.reply(
                request,
                () -> NodeRow.fetch(
                        node,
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

    private static Function<NodeRow, @Nullable Object> load(String period) {
        return row -> Cells.figure(row.stats(), "os.cpu.load_average." + period) instanceof Number load
                ? Cells.decimal("%.2f", load.doubleValue())
                : null;
    }

    private static int openFilesPercent(NodeRow row) {
        return Figures.percent(
                Figures.number(row.stats(), "process.open_file_descriptors"),
                Figures.number(row.stats(), "process.max_file_descriptors"));
    }

    private static long diskUsed(NodeRow row) {
        return Figures.number(row.stats(), "fs.total.total_in_bytes")
                - Figures.number(row.stats(), "fs.total.available_in_bytes");
    }

    private static double diskPercent(NodeRow row) {
        return 100.0
                * (double) diskUsed(row)
                / (double) Math.max(1, Figures.number(row.stats(), "fs.total.total_in_bytes"));
    }

    /** The copies on a node, or with no node those that are unassigned. */
    private record Load(long copies, @Nullable NodeRow row) {}

    Reply allocation(Request request) {
        return new CatTable<Load>()
                .column("shards s", "shard copies", Load::copies)
                .column(
                        "disk.indices di diskIndices",
                        "size of those copies",
                        ofNode(NodeRow.stat("indices.store.size_in_bytes")))
                .column("disk.used du diskUsed", "disk in use", ofNode(row -> new Cells.Bytes(diskUsed(row))))
                .column(
                        "disk.avail da diskAvail",
                        "disk available",
                        ofNode(NodeRow.stat("fs.total.available_in_bytes")))
                .column("disk.total dt diskTotal", "size of the disk", ofNode(NodeRow.stat("fs.total.total_in_bytes")))
                .column("disk.percent dp diskPercent", "share of the disk in use", ofNode(row ->
                        (int) diskPercent(row)))
                .column("host h", "host", ofNode(row -> row.node().host()))
                .column("ip", "address", ofNode(row -> row.node().host()))
                .column(
                        "node n",
                        "node name",
                        load -> load.row == null
                                ? "UNASSIGNED"
                                : load.row.node().name())
                .reply(request, () -> loads(request.list("node_id")));
    }

    private static Function<Load, @Nullable Object> ofNode(Function<NodeRow, @Nullable Object> cell) {
        return load -> load.row == null ? null : cell.apply(load.row);
    }

    private List<Load> loads(List<String> selectors) {
        Map<String, Long> copies = node.core().state().routing().values().stream()
                .flatMap(index -> index.shards().stream())
                .flatMap(shard -> shard.listedCopies().stream())
                .collect(Collectors.groupingBy(
                        copy -> Objects.requireNonNullElse(copy.node(), ""), Collectors.counting()));
        List<Load> loads = new ArrayList<>();
        for (NodeRow row :
                NodeRow.fetch(node, selectors, StatsScope.of(IndexMetric.STORE), NodeMetric.INDICES, NodeMetric.FS)) {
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
