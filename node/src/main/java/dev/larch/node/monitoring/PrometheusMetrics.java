package dev.larch.node.monitoring;

import dev.larch.cluster.state.ClusterHealth;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.HealthStatus;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonNumber;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.node.persistent.PersistentTask;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The statistics of nodes as metrics for Prometheus, in base units. */
final class PrometheusMetrics {
    /**
     * Each line has a name and a path into a node's statistics. A step {@code {label}} stands for every key there. The
     * counters under {@code indices} fall when a copy closes, so {@link CounterMetrics} has those.
     */
    private static final String NODE_METRICS = """
            documents                    indices.docs.count
            deleted_documents            indices.docs.deleted
            store_bytes                  indices.store.size_in_bytes
            segments                     indices.segments.count
            log_bytes                    indices.translog.size_in_bytes
            search_contexts              indices.search.open_contexts
            fielddata_bytes              indices.fielddata.memory_size_in_bytes
            query_cache_bytes            indices.query_cache.memory_size_in_bytes
            request_cache_bytes          indices.request_cache.memory_size_in_bytes
            index_documents              indices.indices.{index}.docs.count
            index_store_bytes            indices.indices.{index}.store.size_in_bytes
            pool_active_threads          thread_pool.{pool}.active
            pool_queued_tasks            thread_pool.{pool}.queue
            pool_completed_total         thread_pool.{pool}.completed
            pool_rejected_total          thread_pool.{pool}.rejected
            breaker_used_bytes           breakers.{breaker}.estimated_size_in_bytes
            breaker_limit_bytes          breakers.{breaker}.limit_size_in_bytes
            breaker_trips_total          breakers.{breaker}.tripped
            http_connections             http.current_open
            http_connections_opened_total http.total_opened
            transport_received_bytes_total transport.rx_size_in_bytes
            transport_sent_bytes_total   transport.tx_size_in_bytes
            ingested_total               ingest.total.count
            ingest_failures_total        ingest.total.failed
            script_compilations_total    script.compilations
            jvm_uptime_seconds           jvm.uptime_in_millis
            jvm_heap_used_bytes          jvm.mem.heap_used_in_bytes
            jvm_heap_max_bytes           jvm.mem.heap_max_in_bytes
            jvm_threads                  jvm.threads.count
            jvm_collections_total        jvm.gc.collectors.{collector}.collection_count
            jvm_collection_seconds_total jvm.gc.collectors.{collector}.collection_time_in_millis
            process_cpu_seconds_total    process.cpu.total_in_millis
            process_open_files           process.open_file_descriptors
            process_max_files            process.max_file_descriptors
            os_load_average              os.cpu.load_average.{period}
            os_memory_free_bytes         os.mem.free_in_bytes
            os_memory_bytes              os.mem.total_in_bytes
            disk_available_bytes         fs.total.available_in_bytes
            disk_size_bytes              fs.total.total_in_bytes
            disk_reads_total             fs.io_stats.total.read_operations
            disk_writes_total            fs.io_stats.total.write_operations
            """;

    private final PrometheusText text = new PrometheusText();

    private PrometheusMetrics() {}

    static String of(
            ClusterState state,
            boolean hasMaster,
            NodeReports<JsonObject> nodes,
            NodeReports<NodeCounters> counters,
            boolean byIndex) {
        PrometheusMetrics metrics = new PrometheusMetrics();
        metrics.addCluster(state, hasMaster);
        NODE_METRICS
                .lines()
                .map(line -> line.split(" +", -1))
                .forEach(metric -> nodes.reports()
                        .forEach(report -> metrics.add(
                                metric[0],
                                metric[1],
                                List.of(metric[1].split("\\.", -1)),
                                report.value(),
                                List.of("node", report.node().name()))));
        for (NodeReports.Report<NodeCounters> report : counters.reports()) {
            String node = report.node().name();
            new CounterMetrics(metrics.text, node).add(report.value());
            new ReplicationMetrics(metrics.text, state, node).add(report.value().groups(), byIndex);
        }
        return metrics.text.toString();
    }

    private void addCluster(ClusterState state, boolean hasMaster) {
        ClusterHealth health = ClusterHealth.of(state);
        HealthStatus shown = hasMaster ? health.status() : HealthStatus.RED;
        for (HealthStatus status : HealthStatus.values()) {
            text.add(
                    "cluster_status",
                    "1 for the health that the cluster has.",
                    status == shown ? 1 : 0,
                    "color",
                    Scalars.nameOf(status));
        }
        text.add("cluster_has_master", "1 if this node knows a master.", hasMaster ? 1 : 0);
        text.add("cluster_nodes", "Nodes in the cluster.", state.nodes().size());
        text.add("cluster_indices", "Indices in the cluster.", state.indices().size());
        String shards = "Shard copies by their state.";
        text.add("cluster_shards", shards, health.active(), "state", "active");
        text.add("cluster_shards", shards, health.relocating(), "state", "relocating");
        text.add("cluster_shards", shards, health.initializing(), "state", "initializing");
        text.add("cluster_shards", shards, health.unassigned(), "state", "unassigned");
        text.add(
                "cluster_witnesses",
                "Voters of shards that keep only the log.",
                Witness.of(state, state.indices().keySet()).size());
        Map<String, Long> jobs = PersistentTask.all(state).values().stream()
                .collect(Collectors.groupingBy(PrometheusMetrics::stateOf, Collectors.counting()));
        for (String jobState : List.of("running", "paused", "unassigned")) {
            text.add(
                    "cluster_jobs",
                    "Persistent tasks by their state.",
                    jobs.getOrDefault(jobState, 0L),
                    "state",
                    jobState);
        }
    }

    private static String stateOf(PersistentTask task) {
        if (task.assignment().node() == null) {
            return "unassigned";
        }
        return task.control().paused() ? "paused" : "running";
    }

    private void add(String name, String path, List<String> steps, @Nullable Json value, List<String> labels) {
        if (steps.isEmpty() && value instanceof JsonNumber(Number number)) {
            Number inBaseUnit = path.endsWith("_in_millis") ? (Number) (number.doubleValue() / 1000) : number;
            text.add(name, "From " + path + " of the node's statistics.", inBaseUnit, labels.toArray(String[]::new));
        } else if (!steps.isEmpty() && value instanceof JsonObject object) {
            String step = steps.getFirst();
            List<String> rest = steps.subList(1, steps.size());
            if (step.startsWith("{")) {
                String label = step.substring(1, step.length() - 1);
                object.forEach((key, member) -> add(
                        name,
                        path,
                        rest,
                        member,
                        Stream.concat(labels.stream(), Stream.of(label, key)).toList()));
            } else {
                add(name, path, rest, object.get(step), labels);
            }
        }
    }
}
