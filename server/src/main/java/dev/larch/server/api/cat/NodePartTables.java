package dev.larch.server.api.cat;

import dev.larch.common.concurrent.PoolStats;
import dev.larch.common.text.Wildcards;
import dev.larch.node.monitoring.figures.IndexMetric;
import dev.larch.node.monitoring.figures.StatsScope;
import dev.larch.node.monitoring.nodes.NodeDescription;
import dev.larch.node.monitoring.nodes.NodeMetric;
import dev.larch.server.api.monitoring.replies.NodeInfoReply;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The tables with a row for each of something that nodes have, such as their thread pools. */
final class NodePartTables {
    private final NodeRows rows;

    NodePartTables(NodeRows rows) {
        this.rows = rows;
    }

    Reply fielddata(Request request) {
        StatsScope scope = StatsScope.of(IndexMetric.FIELDDATA).withFielddataFields(request.get(CatParameters.FIELDS));
        return new CatTable<NodeRow>()
                .column("id", "node id", row -> row.node().id())
                .column("host h", "host", row -> row.node().host())
                .column("ip", "address", row -> row.node().host())
                .column("node n", "node name", row -> row.node().name())
                .column("field f", "field name", NodeRow::subject)
                .column(
                        "size s",
                        "heap that its fielddata takes",
                        row -> Cells.bytes(fieldsOf(row).getOrDefault(row.subject(), 0L)))
                .reply(
                        request,
                        () -> each(
                                rows.fetch(List.of(), scope, NodeMetric.INDICES),
                                row -> fieldsOf(row).keySet()));
    }

    private static Map<String, Long> fieldsOf(NodeRow row) {
        return row.shards().fielddata().fields();
    }

    private static List<NodeRow> each(List<NodeRow> nodes, Function<NodeRow, Collection<String>> subjects) {
        return nodes.stream()
                .flatMap(row -> subjects.apply(row).stream().sorted().map(row::about))
                .toList();
    }

    Reply attributes(Request request) {
        return new CatTable<NodeRow>()
                .column("node name", "node name", row -> row.node().name())
                .optional("id nodeId", "node id", NodeRow.id(request))
                .optional("pid p", "process id", NodeRow.described(NodeDescription::pid))
                .column("host h", "host", row -> row.node().host())
                .column("ip i", "address", row -> row.node().host())
                .optional("port po", "port for other nodes", row -> NodeRow.port(row.node()))
                .column("attr attr.name", "attribute", NodeRow::subject)
                .column(
                        "value attr.value",
                        "its value",
                        row -> row.node().attributes().get(row.subject()))
                .reply(
                        request,
                        () -> each(
                                rows.fetch(List.of(), StatsScope.of()),
                                row -> row.node().attributes().keySet()));
    }

    Reply threadPools(Request request) {
        List<String> patterns = request.get(CatParameters.POOLS);
        return new CatTable<NodeRow>()
                .column("node_name nn", "node name", row -> row.node().name())
                .optional("node_id id", "node id", row -> row.node().id())
                .optional(
                        "ephemeral_node_id eid",
                        "id of this run of the node",
                        row -> row.node().ephemeralId())
                .optional("pid p", "process id", NodeRow.described(NodeDescription::pid))
                .optional("host h", "host", row -> row.node().host())
                .optional("ip i", "address", row -> row.node().host())
                .optional("port po", "port for other nodes", row -> NodeRow.port(row.node()))
                .column("name n", "pool name", NodeRow::subject)
                .optional("type t", "kind of pool", _ -> NodeInfoReply.POOL_TYPE)
                .column("active a", "threads at work", pool(PoolStats::active))
                .optional("pool_size psz", "threads started", pool(PoolStats::threads))
                .column("queue q", "tasks waiting", pool(PoolStats::queue))
                .optional("queue_size qs", "most tasks that may wait", pool(PoolStats::queueSize))
                .column("rejected r", "tasks turned away", pool(PoolStats::rejected))
                .optional("largest l", "most threads ever", pool(PoolStats::largest))
                .optional("completed c", "tasks done", pool(PoolStats::completed))
                .optional("core cr", "always empty: pools are fixed", _ -> null)
                .optional("max mx", "always empty: pools are fixed", _ -> null)
                .optional("size sz", "most threads allowed", pool(PoolStats::size))
                .optional("keep_alive ka", "always empty: pools are fixed", _ -> null)
                .reply(
                        request,
                        () -> each(
                                rows.fetch(List.of(), StatsScope.of(), NodeMetric.THREAD_POOL),
                                row -> row.stats().traffic().pools().keySet().stream()
                                        .filter(name -> Wildcards.matchesAny(patterns, name))
                                        .toList()));
    }

    private static Function<NodeRow, @Nullable Object> pool(Function<PoolStats, Object> cell) {
        return row ->
                cell.apply(Objects.requireNonNull(row.stats().traffic().pools().get(row.subject())));
    }

    /** Larch has no plugins, so the table is always empty. */
    Reply plugins(Request request) {
        return new CatTable<NodeRow>()
                .optional("id", "node id", row -> row.node().id())
                .column("name n", "node name", row -> row.node().name())
                .column("component c", "plugin name", NodeRow::subject)
                .column("version v", "plugin version", _ -> null)
                .optional("description d", "what the plugin does", _ -> null)
                .reply(request, List::of);
    }
}
