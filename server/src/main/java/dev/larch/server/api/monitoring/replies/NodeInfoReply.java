package dev.larch.server.api.monitoring.replies;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.common.concurrent.PoolStats;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonWritable;
import dev.larch.node.monitoring.machine.JvmDescription;
import dev.larch.node.monitoring.machine.OsDescription;
import dev.larch.node.monitoring.nodes.NodeDescription;
import dev.larch.node.monitoring.nodes.NodeInformation;
import dev.larch.node.monitoring.nodes.NodeReports;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** The reply of {@code _nodes}. */
public final class NodeInfoReply {
    public static final String BUILD_FLAVOR = "default";
    public static final String BUILD_TYPE = "tar";
    public static final String POOL_TYPE = "fixed";

    private final StatsWriter out;
    private final ClusterNode node;
    private final NodeDescription description;

    private NodeInfoReply(StatsWriter out, NodeReports.Report<NodeDescription> report) {
        this.out = out;
        this.node = report.node();
        this.description = report.value();
    }

    public static JsonWritable of(
            NodeReports<NodeDescription> reports,
            String clusterName,
            Set<NodeInformation.Part> parts,
            boolean flatSettings) {
        return NodesEnvelope.of(
                reports, clusterName, (out, report) -> new NodeInfoReply(out, report).write(parts, flatSettings));
    }

    public static String buildHash(NodeDescription description) {
        return "larch-" + description.larchVersion();
    }

    private void write(Set<NodeInformation.Part> parts, boolean flatSettings) {
        out.put("version", description.apiVersion())
                .put("larch_version", description.larchVersion())
                .put("build_flavor", BUILD_FLAVOR)
                .put("build_type", BUILD_TYPE)
                .put("build_hash", buildHash(description));
        for (NodeInformation.Part part : NodeInformation.Part.values()) {
            if (parts.contains(part)) {
                write(part, flatSettings);
            }
        }
    }

    private void write(NodeInformation.Part part, boolean flatSettings) {
        switch (part) {
            case SETTINGS ->
                out.put(
                        "settings",
                        Objects.requireNonNull(description.settings()).toJson(flatSettings));
            case OS -> os(description.requireOs());
            case PROCESS ->
                out.begin("process")
                        .count("id", description.pid())
                        .put("mlockall", false)
                        .end();
            case JVM -> jvm(description.requireJvm());
            case THREAD_POOL -> threadPools();
            case TRANSPORT ->
                address(out.begin("transport"), node.transportAddress())
                        .put("profiles", JsonObject.EMPTY)
                        .end();
            case HTTP -> address(out.begin("http"), description.httpAddress()).end();
            case PLUGINS -> out.put("plugins", List.of()).put("modules", List.of());
            case INGEST ->
                out.begin("ingest")
                        .objects(
                                "processors",
                                Objects.requireNonNull(description.processors()),
                                type -> out.put("type", type))
                        .end();
            case AGGREGATIONS ->
                out.byName(
                        "aggregations",
                        Objects.requireNonNull(description.aggregations()),
                        types -> out.put("types", types));
            case INDICES -> out.count("total_indexing_buffer", description.indexingBufferBytes());
        }
    }

    private void os(OsDescription os) {
        out.begin("os")
                .put("name", os.name())
                .put("pretty_name", os.prettyName())
                .put("arch", os.architecture())
                .put("version", os.version())
                .count("available_processors", os.processors())
                .count("allocated_processors", os.processors())
                .end();
    }

    private void jvm(JvmDescription jvm) {
        release(out.begin("jvm").count("pid", jvm.pid()), jvm.release())
                .put("bundled_jdk", false)
                .instant("start_time", jvm.startMillis());
        out.begin("mem")
                .bytes("heap_init", jvm.heap().initialBytes())
                .bytes("heap_max", jvm.heap().maxBytes())
                .bytes("non_heap_init", jvm.nonHeap().initialBytes())
                .bytes("non_heap_max", jvm.nonHeap().maxBytes())
                .end();
        out.put("gc_collectors", jvm.collectors())
                .put("memory_pools", jvm.memoryPools())
                .end();
    }

    static StatsWriter release(StatsWriter out, JvmDescription.Release release) {
        return out.put("version", release.version())
                .put("vm_name", release.vmName())
                .put("vm_version", release.vmVersion())
                .put("vm_vendor", release.vmVendor());
    }

    private void threadPools() {
        out.begin("thread_pool");
        for (PoolStats pool : description.pools()) {
            out.begin(pool.name())
                    .put("type", POOL_TYPE)
                    .count("size", pool.size())
                    .count("queue_size", pool.queueSize())
                    .end();
        }
        out.end();
    }

    private static StatsWriter address(StatsWriter out, String published) {
        return out.put("bound_address", List.of(published)).put("publish_address", published);
    }
}
