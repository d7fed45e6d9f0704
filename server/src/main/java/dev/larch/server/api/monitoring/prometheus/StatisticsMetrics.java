package dev.larch.server.api.monitoring.prometheus;

import dev.larch.cluster.transport.TransportStats;
import dev.larch.common.concurrent.PoolStats;
import dev.larch.node.ingest.pipeline.IngestCounters;
import dev.larch.node.monitoring.figures.ShardFigures;
import dev.larch.node.monitoring.machine.DiskFigures;
import dev.larch.node.monitoring.machine.JvmFigures;
import dev.larch.node.monitoring.machine.OsFigures;
import dev.larch.node.monitoring.machine.ProcessFigures;
import dev.larch.node.monitoring.nodes.NodeFigures;
import dev.larch.node.monitoring.nodes.NodeReports;
import dev.larch.node.monitoring.nodes.Traffic;
import dev.larch.node.scripts.Scripts;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The metrics that repeat the statistics of nodes, in base units. The help of each names its place in
 * {@code _nodes/stats}. The counters under {@code indices} fall when a copy closes, so {@link CounterMetrics} has those.
 */
record StatisticsMetrics(PrometheusText text, List<NodeReports.Report<NodeFigures>> nodes) {
    private static final double MILLIS_PER_SECOND = 1000;

    void add() {
        addShards();
        addTraffic();
        addJvm();
        addMachine();
    }

    private void addShards() {
        Section<ShardFigures> all =
                section("indices", node -> node.requireCopies().total());
        all.add("documents", "docs.count", shards -> shards.documents().count());
        all.add(
                "deleted_documents",
                "docs.deleted",
                shards -> shards.documents().deleted());
        all.add("store_bytes", "store.size_in_bytes", shards -> shards.store().bytes());
        all.add("segments", "segments.count", shards -> shards.segments().count());
        all.add("log_bytes", "translog.size_in_bytes", shards -> shards.log().bytes());
        all.add(
                "search_contexts",
                "search.open_contexts",
                shards -> shards.search().openContexts());
        all.add(
                "fielddata_bytes",
                "fielddata.memory_size_in_bytes",
                shards -> shards.fielddata().bytes());
        all.add(
                "query_cache_bytes",
                "query_cache.memory_size_in_bytes",
                shards -> shards.queryCache().bytes());
        all.add(
                "request_cache_bytes",
                "request_cache.memory_size_in_bytes",
                shards -> shards.requestCache().bytes());

        Section<ShardFigures> indices = labelled(
                "indices.indices", "index", node -> node.requireCopies().byIndex());
        indices.add(
                "index_documents", "docs.count", shards -> shards.documents().count());
        indices.add(
                "index_store_bytes",
                "store.size_in_bytes",
                shards -> shards.store().bytes());
    }

    private void addTraffic() {
        Section<PoolStats> pools =
                labelled("thread_pool", "pool", node -> node.traffic().pools());
        pools.add("pool_active_threads", "active", PoolStats::active);
        pools.add("pool_queued_tasks", "queue", PoolStats::queue);
        pools.add("pool_completed_total", "completed", PoolStats::completed);
        pools.add("pool_rejected_total", "rejected", PoolStats::rejected);

        Section<Traffic.Breaker> breakers = labelled("breakers", "breaker", StatisticsMetrics::breakersByName);
        breakers.add("breaker_used_bytes", "estimated_size_in_bytes", Traffic.Breaker::usedBytes);
        breakers.add("breaker_limit_bytes", "limit_size_in_bytes", Traffic.Breaker::limitBytes);
        breakers.add("breaker_trips_total", "tripped", Traffic.Breaker::trips);

        Section<Traffic> http = section("http", NodeFigures::traffic);
        http.add("http_connections", "current_open", Traffic::openHttpConnections);
        http.add("http_connections_opened_total", "total_opened", Traffic::totalHttpConnections);

        Section<TransportStats> transport =
                section("transport", node -> node.traffic().transport());
        transport.add("transport_received_bytes_total", "rx_size_in_bytes", TransportStats::receivedBytes);
        transport.add("transport_sent_bytes_total", "tx_size_in_bytes", TransportStats::sentBytes);

        Section<IngestCounters.Counts> ingest =
                section("ingest.total", node -> node.requireIngest().total());
        ingest.add("ingested_total", "count", IngestCounters.Counts::count);
        ingest.add("ingest_failures_total", "failed", IngestCounters.Counts::failed);

        section("script", NodeFigures::scripts)
                .add("script_compilations_total", "compilations", Scripts.Stats::compilations);
    }

    private void addJvm() {
        Section<JvmFigures> jvms = section("jvm", NodeFigures::requireJvm);
        jvms.add("jvm_uptime_seconds", "uptime_in_millis", jvm -> seconds(jvm.uptimeMillis()));
        jvms.add(
                "jvm_heap_used_bytes",
                "mem.heap_used_in_bytes",
                jvm -> jvm.heap().usedBytes());
        jvms.add(
                "jvm_heap_max_bytes", "mem.heap_max_in_bytes", jvm -> jvm.heap().maxBytes());
        jvms.add("jvm_threads", "threads.count", JvmFigures::threads);

        Section<JvmFigures.Collector> collectors = labelled(
                "jvm.gc.collectors", "collector", node -> node.requireJvm().collectors());
        collectors.add("jvm_collections_total", "collection_count", JvmFigures.Collector::collections);
        collectors.add(
                "jvm_collection_seconds_total", "collection_time_in_millis", collector -> seconds(collector.millis()));
    }

    private void addMachine() {
        Section<ProcessFigures> processes = section("process", NodeFigures::requireProcess);
        processes.add("process_cpu_seconds_total", "cpu.total_in_millis", process -> seconds(process.cpuMillis()));
        processes.add("process_open_files", "open_file_descriptors", ProcessFigures::openFiles);
        processes.add("process_max_files", "max_file_descriptors", ProcessFigures::maxFiles);

        labelled("os.cpu.load_average", "period", StatisticsMetrics::loadByPeriod)
                .add("os_load_average", "", load -> load);

        Section<OsFigures.Memory> memory =
                section("os.mem", node -> node.requireOs().memory());
        memory.add("os_memory_free_bytes", "free_in_bytes", OsFigures.Memory::freeBytes);
        memory.add("os_memory_bytes", "total_in_bytes", OsFigures.Memory::totalBytes);

        Section<DiskFigures> disks = section("fs", NodeFigures::requireDisk);
        disks.add(
                "disk_available_bytes",
                "total.available_in_bytes",
                disk -> disk.space().availableBytes());
        disks.add(
                "disk_size_bytes", "total.total_in_bytes", disk -> disk.space().totalBytes());
        disks.add(
                "disk_reads_total",
                "io_stats.total.read_operations",
                disk -> disk.activity() == null ? null : disk.activity().reads());
        disks.add(
                "disk_writes_total",
                "io_stats.total.write_operations",
                disk -> disk.activity() == null ? null : disk.activity().writes());
    }

    private static Map<String, Traffic.Breaker> breakersByName(NodeFigures node) {
        Map<String, Traffic.Breaker> byName = new LinkedHashMap<>();
        node.traffic().breakers().forEach(breaker -> byName.put(breaker.name(), breaker));
        return byName;
    }

    private static Map<String, Double> loadByPeriod(NodeFigures node) {
        Map<String, Double> byPeriod = new LinkedHashMap<>();
        node.requireOs().loadByMinutes().forEach((minutes, load) -> byPeriod.put(minutes + "m", load));
        return byPeriod;
    }

    private static double seconds(long millis) {
        return (double) millis / MILLIS_PER_SECOND;
    }

    /** A part that each node has once. */
    private <T> Section<T> section(String place, Function<NodeFigures, T> part) {
        List<Labelled<T>> parts = new ArrayList<>();
        nodes.forEach(report -> parts.add(new Labelled<>(
                part.apply(report.value()), List.of("node", report.node().name()))));
        return new Section<>(text, place, parts);
    }

    /** Parts that a node has several of, which a label tells apart. */
    private <T> Section<T> labelled(String place, String label, Function<NodeFigures, Map<String, T>> byName) {
        List<Labelled<T>> parts = new ArrayList<>();
        for (NodeReports.Report<NodeFigures> report : nodes) {
            byName.apply(report.value())
                    .forEach((name, part) -> parts.add(
                            new Labelled<>(part, List.of("node", report.node().name(), label, name))));
        }
        return new Section<>(text, place + ".{" + label + "}", parts);
    }

    private record Labelled<T>(T part, List<String> labels) {}

    private record Section<T>(PrometheusText text, String place, List<Labelled<T>> parts) {
        /** A part without the figure has no sample. */
        void add(String name, String key, Function<T, @Nullable Number> figure) {
            String help = "From " + (key.isEmpty() ? place : place + "." + key) + " of the node's statistics.";
            for (Labelled<T> labelled : parts) {
                Number value = figure.apply(labelled.part);
                if (value != null) {
                    text.add(name, help, value, labelled.labels.toArray(String[]::new));
                }
            }
        }
    }
}
