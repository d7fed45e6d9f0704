package dev.larch.server.dialect.version2;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.server.api.cat.CatTable;
import dev.larch.server.api.cat.Cells;
import dev.larch.server.dialect.step.Translation;
import dev.larch.server.rest.CatLayout;
import dev.larch.server.rest.InnerRequests;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.ParameterValues;
import dev.larch.server.rest.Reply;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The {@code _cat} tables with the columns of 2.4. */
final class Version2Tables {
    /** The pools of 2.4 with their short names. Each shows the pool that does its work here. */
    private static final List<OldPool> POOLS = List.of(
            new OldPool("bulk", "b", "write"),
            new OldPool("index", "i", "write"),
            new OldPool("search", "s", "search"),
            new OldPool("get", "g", "search"),
            new OldPool("management", "ma", "management"));

    private static final Parameter<String> FIELDS = Parameter.text("fields", "*");
    private static final Parameter<Boolean> FULL_ID = Parameter.flag("full_id", false);

    private final InnerRequests next;

    private record OldPool(String name, String letters, String current) {}

    Version2Tables(InnerRequests next) {
        this.next = next;
    }

    static Reply padded(Translation call) {
        return laidOut(call, CatLayout.PADDED).serve();
    }

    static Reply aliases(Translation call) {
        return laidOut(call, CatLayout.PADDED.dropping("is_write_index")).serve();
    }

    static Reply indices(Translation call) {
        CatLayout layout = CatLayout.PADDED
                .dropping("uuid")
                .with("health h", "", ifOpen("health"))
                .with("pri p", "", ifOpen("pri"))
                .with("rep r", "", ifOpen("rep"));
        return laidOut(call, layout).serve();
    }

    static Reply nodes(Translation call) {
        CatLayout layout = CatLayout.PADDED
                .showing("host ip heap.percent ram.percent load node.role master name")
                .with("host h", "pid", row -> row.get("ip"))
                .with("load l", "cpu", row -> row.get("load_1m"))
                .with(
                        "node.role r role dc nodeRole",
                        "",
                        row -> String.valueOf(row.get("node.role")).contains("d") ? "d" : "-")
                .with("master m", "", Version2Tables::masterMark)
                .dropping("load_*");
        return laidOut(call, layout).serve();
    }

    static Reply plugins(Translation call) {
        CatLayout layout = CatLayout.PADDED
                .showing("name component version type url")
                .with("type t", "version", _ -> null)
                .with("url u", "type", _ -> null);
        return laidOut(call, layout).serve();
    }

    private static Translation laidOut(Translation call, CatLayout layout) {
        return call.changeConventions(spoken -> spoken.withTables(layout));
    }

    private static Function<CatLayout.RowCells, @Nullable Object> ifOpen(String column) {
        return row -> "open".equals(row.get("status")) ? row.get(column) : null;
    }

    private static String masterMark(CatLayout.RowCells row) {
        if ("*".equals(row.get("master"))) {
            return "*";
        }
        return String.valueOf(row.get("node.role")).contains("m") ? "m" : "-";
    }

    static Reply recovery(Translation call) {
        CatLayout layout = CatLayout.PADDED
                .showing("index shard time type stage source_host target_host repository snapshot files files_percent "
                        + "bytes bytes_percent total_files total_bytes translog translog_percent total_translog")
                .with(
                        "type ty",
                        "",
                        row -> Version2Statistics.recoveryType(String.valueOf(row.get("type")))
                                .toLowerCase(Locale.ROOT))
                .with("total_files", "bytes_percent", row -> row.get("files_total"))
                .with("total_bytes", "total_files", row -> row.get("bytes_total"))
                .with("translog tr", "total_bytes", row -> row.get("translog_ops_recovered"))
                .with("translog_percent trp", "translog", row -> row.get("translog_ops_percent"))
                .with("total_translog trt", "translog_percent", row -> row.get("translog_ops"));
        return laidOut(call.byDefault("time", "ms"), layout).serve();
    }

    /** Percolation is counted among the searches, so its own columns are empty. */
    static Reply shards(Translation call) {
        CatLayout shards = CatLayout.PADDED
                .dropping("recoverysource.*", "refresh.external*", "refresh.listeners", "seq_no.*", "path.*")
                .with("segments.index_writer_max_memory", "segments.index_writer_memory", _ -> null);
        for (String name : List.of("total", "time", "queries", "memory_size", "current")) {
            shards = shards.with("percolate." + name, "merges.total_time", _ -> null);
        }
        return laidOut(call, shards).serve();
    }

    /** A row for each node, with a column for each field. */
    Reply fielddata(Translation call) {
        String fields = URLEncoder.encode(call.request().get(FIELDS), StandardCharsets.UTF_8);
        JsonObject nodes = next.call("GET", "/_nodes/stats/indices/fielddata?fields=" + fields, null)
                .object("nodes");
        Function<String, JsonObject> fielddata =
                id -> nodes.object(id).object("indices").object("fielddata");
        CatTable<String> table = new CatTable<String>()
                .column("id", "node id", id -> id)
                .column("host h", "host", id -> cell(nodes.object(id), "host"))
                .column("ip", "address", id -> cell(nodes.object(id), "ip"))
                .column("node n", "node name", id -> cell(nodes.object(id), "name"))
                .column("total", "heap that all fielddata takes", id -> heap(fielddata.apply(id)));
        nodes.keys().stream()
                .flatMap(id -> fielddata.apply(id).object("fields").keys().stream())
                .distinct()
                .forEach(field -> table.column(
                        field,
                        "heap that the field's takes",
                        id -> heap(fielddata.apply(id).object("fields").object(field))));
        return table.reply(laidOut(call, CatLayout.PADDED).request(), () -> List.copyOf(nodes.keys()));
    }

    /** A row for each node, with columns for each pool. */
    Reply threadPools(Translation call) {
        JsonObject infos = next.call("GET", "/_nodes/process,thread_pool", null).object("nodes");
        JsonObject nodes = infos.deepMerge(
                next.call("GET", "/_nodes/stats/thread_pool", null).object("nodes"));
        ParameterValues given = parameter -> call.take(parameter.name());
        boolean fullId = given.get(FULL_ID);
        CatTable<String> table = new CatTable<String>()
                .optional("id nodeId", "node id", id -> fullId ? id : id.substring(0, 4))
                .optional("pid p", "process id", id -> cell(nodes.object(id).object("process"), "id"))
                .column("host h", "host", id -> cell(nodes.object(id), "host"))
                .column("ip i", "address", id -> cell(nodes.object(id), "ip"));
        for (OldPool pool : POOLS) {
            for (String column : List.of(
                    "type t type",
                    "active a active",
                    "size s threads",
                    "queue q queue",
                    "queueSize qs queue_size",
                    "rejected r rejected",
                    "largest l largest",
                    "completed c completed",
                    "min mi size",
                    "max ma size")) {
                String[] parts = column.split(" ", -1);
                boolean shown = POOLS.indexOf(pool) < 3
                        && List.of("active", "queue", "rejected").contains(parts[0]);
                table.column(
                        shown,
                        pool.name + "." + parts[0] + " " + pool.letters + parts[1],
                        parts[2] + " of the " + pool.current + " pool",
                        id -> cell(nodes.object(id).object("thread_pool").object(pool.current), parts[2]));
            }
        }
        return table.reply(laidOut(call, CatLayout.PADDED).request(), () -> List.copyOf(nodes.keys()));
    }

    private static @Nullable Object cell(JsonObject section, String key) {
        return Json.of(section.get(key)).toJava();
    }

    private static @Nullable Object heap(JsonObject fielddata) {
        return cell(fielddata, "memory_size_in_bytes") instanceof Number bytes ? Cells.bytes(bytes.longValue()) : null;
    }
}
