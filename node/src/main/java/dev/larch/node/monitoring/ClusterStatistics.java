package dev.larch.node.monitoring;

import dev.larch.cluster.state.ClusterHealth;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.index.mapping.Mapping;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.node.core.NodeCore;
import dev.larch.node.indices.Indices;
import dev.larch.node.ingest.Ingest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Sums up the indices and nodes of the cluster. */
public final class ClusterStatistics {
    private static final StatsScope SCOPE = StatsScope.of(
            IndexMetric.DOCS,
            IndexMetric.STORE,
            IndexMetric.FIELDDATA,
            IndexMetric.QUERY_CACHE,
            IndexMetric.COMPLETION,
            IndexMetric.SEGMENTS);

    private final NodeCore core;
    private final Indices indices;
    private final NodeStatistics statistics;
    private final NodeInformation information;

    ClusterStatistics(NodeCore core, Indices indices, NodeStatistics statistics, NodeInformation information) {
        this.core = core;
        this.indices = indices;
        this.statistics = statistics;
        this.information = information;
    }

    /** The reply of {@code _cluster/stats}, over the nodes that are named. */
    public JsonObject of(NodeTargets targets) {
        ClusterState state = core.state();
        NodeReports<JsonObject> measured = statistics.of(
                targets,
                Set.of(NodeMetric.INDICES, NodeMetric.OS, NodeMetric.PROCESS, NodeMetric.JVM, NodeMetric.FS),
                SCOPE,
                IndexStatistics.Level.SHARDS);
        List<JsonObject> described =
                values(information.of(targets, Set.of(NodeInformation.Part.OS, NodeInformation.Part.JVM), true));
        return measured.header(core.cluster().name())
                .deepMerge(Figures.of(
                        "cluster_uuid", state.clusterUuid(),
                        "timestamp", core.clock().millis(),
                        "status", Scalars.nameOf(ClusterHealth.of(state).status()),
                        "indices", indices(state, values(measured)),
                        "nodes", nodes(measured, described)));
    }

    private static List<JsonObject> values(NodeReports<JsonObject> answers) {
        return answers.reports().stream().map(NodeReports.Report::value).toList();
    }

    private JsonObject indices(ClusterState state, List<JsonObject> nodes) {
        Map<String, List<JsonObject>> copies = new HashMap<>();
        for (JsonObject node : nodes) {
            node.object("indices")
                    .object("shards")
                    .forEach((index, shards) -> shards.asList()
                            .forEach(numbered -> numbered.asObject(index)
                                    .forEach((_, copy) -> copies.computeIfAbsent(index, _ -> new ArrayList<>())
                                            .add(copy.asObject(index)))));
        }
        List<JsonObject> all = copies.values().stream().flatMap(List::stream).toList();
        JsonObject shards = Figures.of(
                "total", all.size(),
                "primaries", primaries(all).size(),
                "replication", replication(all),
                "index",
                        Figures.of(
                                "shards", spread(copies.values().stream().mapToLong(List::size)),
                                "primaries",
                                        spread(copies.values().stream()
                                                .mapToLong(index ->
                                                        primaries(index).size())),
                                "replication",
                                        spread(copies.values().stream()
                                                .mapToDouble(ClusterStatistics::replication)
                                                .summaryStatistics())));
        JsonObject nothing = ShardMeasures.none().toJson(SCOPE, false);
        JsonObject sums =
                Figures.sum(Stream.concat(Stream.of(nothing), all.stream())).without("routing");
        JsonObject documents = Figures.sum(Stream.concat(Stream.of(nothing), primaries(all).stream()))
                .object("docs");
        return Figures.of("count", copies.size(), "shards", all.isEmpty() ? JsonObject.EMPTY : shards)
                .deepMerge(sums.with("docs", documents))
                .with("mappings", JsonObject.of("field_types", fieldTypes(state)))
                .with("analysis", AnalysisUsage.of(state.indices().values()));
    }

    private static List<JsonObject> primaries(List<JsonObject> copies) {
        return copies.stream()
                .filter(copy -> Json.of(true).equals(Figures.at(copy, "routing.primary")))
                .toList();
    }

    private static double replication(List<JsonObject> copies) {
        int primaries = primaries(copies).size();
        return primaries == 0 ? 0 : (double) (copies.size() - primaries) / primaries;
    }

    private static JsonObject spread(LongStream values) {
        LongSummaryStatistics summary = values.summaryStatistics();
        boolean none = summary.getCount() == 0;
        return Figures.of(
                "min", none ? 0 : summary.getMin(), "max", none ? 0 : summary.getMax(), "avg", summary.getAverage());
    }

    private static JsonObject spread(DoubleSummaryStatistics summary) {
        return Figures.of("min", summary.getMin(), "max", summary.getMax(), "avg", summary.getAverage());
    }

    private List<JsonObject> fieldTypes(ClusterState state) {
        JsonObject byType = Figures.sum(state.indices().values().stream().map(index -> {
            Mapping mapping = indices.schemaOf(index).mapping();
            JsonObject.Builder counts = JsonObject.builder();
            mapping.fields().stream()
                    .filter(field -> !mapping.isMetaField(field.name()))
                    .collect(Collectors.groupingBy(FieldType::typeName, Collectors.counting()))
                    .forEach((type, count) ->
                            counts.put(type, Figures.of("name", type, "count", count, "index_count", 1)));
            return counts.build();
        }));
        return byType.keys().stream().sorted().map(byType::object).toList();
    }

    private JsonObject nodes(NodeReports<JsonObject> measured, List<JsonObject> described) {
        List<JsonObject> stats = values(measured);
        // Nodes on one machine share its memory and, as a rule, its disk.
        List<JsonObject> hosts = List.copyOf(measured.reports().stream()
                .collect(Collectors.toMap(
                        report -> report.node().host(), NodeReports.Report::value, (first, _) -> first))
                .values());
        JsonObject os = Figures.of(
                "available_processors", total(described, "os.available_processors"),
                "allocated_processors", total(described, "os.allocated_processors"),
                "names", counted(described, "os", "name"),
                "pretty_names", counted(described, "os", "pretty_name"),
                "mem", HostProbe.memory(total(hosts, "os.mem.total_in_bytes"), total(hosts, "os.mem.free_in_bytes")));
        JsonObject process = Figures.of(
                "cpu", JsonObject.of("percent", total(stats, "process.cpu.percent")),
                "open_file_descriptors", spread(numbers(stats, "process.open_file_descriptors")));
        JsonObject jvm = Figures.of(
                "max_uptime_in_millis",
                        numbers(stats, "jvm.uptime_in_millis").max().orElse(0),
                "versions", counted(described, "jvm", "version", "vm_name", "vm_version", "vm_vendor"),
                "mem",
                        Figures.of(
                                "heap_used_in_bytes", total(stats, "jvm.mem.heap_used_in_bytes"),
                                "heap_max_in_bytes", total(stats, "jvm.mem.heap_max_in_bytes")),
                "threads", total(stats, "jvm.threads.count"));
        JsonObject netty = JsonObject.of("netty4", stats.size());
        return Figures.of(
                "count",
                        roles(measured.reports().stream()
                                .map(NodeReports.Report::node)
                                .toList()),
                "versions",
                        described.stream()
                                .map(node -> node.get("version"))
                                .distinct()
                                .toList(),
                "os", os,
                "process", process,
                "jvm", jvm,
                "fs", Figures.sum(hosts.stream().map(host -> host.object("fs").object("total"))),
                "plugins", List.of(),
                "network_types", Figures.of("transport_types", netty, "http_types", netty),
                "discovery_types", JsonObject.of(core.cluster().isSingleNode() ? "single-node" : "raft", stats.size()),
                "packaging_types", List.of(Figures.of("flavor", "default", "type", "tar", "count", stats.size())),
                "ingest",
                        JsonObject.of(
                                "number_of_pipelines",
                                Ingest.SECTION.keys(core.state()).size()));
    }

    private static JsonObject roles(List<ClusterNode> nodes) {
        JsonObject.Builder counts = JsonObject.builder()
                .put("total", nodes.size())
                .put(
                        "coordinating_only",
                        nodes.stream().filter(node -> node.roles().isEmpty()).count());
        for (String role : List.of("data", "ingest", "master", "remote_cluster_client")) {
            counts.put(
                    role,
                    nodes.stream().filter(node -> node.roles().contains(role)).count());
        }
        return counts.build();
    }

    private static LongStream numbers(List<JsonObject> nodes, String path) {
        return nodes.stream().mapToLong(node -> Figures.number(node, path));
    }

    private static long total(List<JsonObject> nodes, String path) {
        return numbers(nodes, path).sum();
    }

    /** The distinct combinations of some values in a section, each with the number of nodes that have it. */
    private static List<JsonObject> counted(List<JsonObject> nodes, String section, String... keys) {
        Map<JsonObject, Integer> counts = new LinkedHashMap<>();
        for (JsonObject node : nodes) {
            JsonObject.Builder values = JsonObject.builder();
            Arrays.stream(keys)
                    .forEach(key -> values.put(key, node.object(section).get(key)));
            counts.merge(values.build(), 1, Integer::sum);
        }
        return counts.entrySet().stream()
                .map(entry -> entry.getKey().with("count", entry.getValue()))
                .toList();
    }
}
