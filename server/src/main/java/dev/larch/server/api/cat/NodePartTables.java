package dev.larch.server.api.cat;

import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Wildcards;
import dev.larch.node.Node;
import dev.larch.node.monitoring.IndexMetric;
import dev.larch.node.monitoring.NodeMetric;
import dev.larch.node.monitoring.StatsScope;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The tables with a row for each of something that nodes have, such as their thread pools. */
final class NodePartTables {
    private final Node node;

    NodePartTables(Node node) {
        this.node = node;
    }

    Reply fielddata(Request request) {
        StatsScope scope = StatsScope.of(IndexMetric.FIELDDATA)
                .withFielddataFields(request.has("fields") ? request.list("fields") : List.of("*"));
        return new CatTable<NodeRow>()
                .column("id", "node id", row -> row.node().id())
                .column("host h", "host", row -> row.node().host())
                .column("ip", "address", row -> row.node().host())
                .column("node n", "node name", row -> row.node().name())
                .column("field f", "field name", NodeRow::subject)
                .column(
                        "size s",
                        "heap that its fielddata takes",
                        row -> Cells.figure(fieldsOf(row).object(row.subject()), "memory_size_in_bytes"))
                .reply(
                        request,
                        () -> each(
                                NodeRow.fetch(node, List.of(), scope, NodeMetric.INDICES),
                                row -> fieldsOf(row).keys()));
    }

    private static JsonObject fieldsOf(NodeRow row) {
        return row.stats().object("indices").object("fielddata").object("fields");
    }

    private static List<NodeRow> each(List<NodeRow> nodes, Function<NodeRow, Collection<String>> subjects) {
        return nodes.stream()
                .flatMap(row -> subjects.apply(row).stream().sorted().map(row::about))
                .toList();
    }

    Reply attributes(Request request) {
        return new CatTable<NodeRow>()
                .column("node name", "node name", row -> row.node().name())
                .optional("id nodeId", "node id", row -> NodeRow.id(row, request))
                .optional("pid p", "process id", NodeRow.described("process.id"))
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
                                NodeRow.fetch(node, List.of(), StatsScope.of()),
                                row -> row.node().attributes().keySet()));
    }

    Reply threadPools(Request request) {
        List<String> patterns =
                request.has("thread_pool_patterns") ? request.list("thread_pool_patterns") : List.of("*");
        return new CatTable<NodeRow>()
                .column("node_name nn", "node name", row -> row.node().name())
                .optional("node_id id", "node id", row -> row.node().id())
                .optional(
                        "ephemeral_node_id eid",
                        "id of this run of the node",
                        row -> row.node().ephemeralId())
                .optional("pid p", "process id", NodeRow.described("process.id"))
                .optional("host h", "host", row -> row.node().host())
                .optional("ip i", "address", row -> row.node().host())
                .optional("port po", "port for other nodes", row -> NodeRow.port(row.node()))
                .column("name n", "pool name", NodeRow::subject)
                .optional("type t", "kind of pool", pool(NodeRow::info, "type"))
                .column("active a", "threads at work", pool(NodeRow::stats, "active"))
                .optional("pool_size psz", "threads started", pool(NodeRow::stats, "threads"))
                .column("queue q", "tasks waiting", pool(NodeRow::stats, "queue"))
                .optional("queue_size qs", "most tasks that may wait", pool(NodeRow::info, "queue_size"))
                .column("rejected r", "tasks turned away", pool(NodeRow::stats, "rejected"))
                .optional("largest l", "most threads ever", pool(NodeRow::stats, "largest"))
                .optional("completed c", "tasks done", pool(NodeRow::stats, "completed"))
                .optional("core cr", "always empty: pools are fixed", _ -> null)
                .optional("max mx", "always empty: pools are fixed", _ -> null)
                .optional("size sz", "most threads allowed", pool(NodeRow::info, "size"))
                .optional("keep_alive ka", "always empty: pools are fixed", _ -> null)
                .reply(
                        request,
                        () -> each(
                                NodeRow.fetch(node, List.of(), StatsScope.of(), NodeMetric.THREAD_POOL),
                                row -> row.stats().object("thread_pool").keys().stream()
                                        .filter(name -> Wildcards.matchesAny(patterns, name))
                                        .toList()));
    }

    private static Function<NodeRow, @Nullable Object> pool(Function<NodeRow, JsonObject> tree, String key) {
        return row -> Cells.figure(tree.apply(row), "thread_pool." + row.subject() + "." + key);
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
