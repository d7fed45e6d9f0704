package dev.larch.server.dialect.v2;

import dev.larch.common.json.JsonObject;
import dev.larch.server.api.cat.CatLayout;
import dev.larch.server.api.cat.CatTable;
import dev.larch.server.api.cat.Cells;
import dev.larch.server.rest.Reply;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The {@code _cat} tables with the columns of 2.4. */
final class Version2Tables {
    static final String ACTION_PREFIX = "cluster:monitor/cat/";

    /** The pools of 2.4 with their short names. Each shows the pool that does its work here. */
    private static final List<OldPool> POOLS = List.of(
            new OldPool("bulk", "b", "write"),
            new OldPool("index", "i", "write"),
            new OldPool("search", "s", "search"),
            new OldPool("get", "g", "search"),
            new OldPool("management", "ma", "management"));

    private record OldPool(String name, String letters, String current) {}

    private Version2Tables() {}

    static Reply serve(Version2Call call) {
        String table = call.translation().action().substring(ACTION_PREFIX.length());
        if (table.equals("recovery")) {
            call.translation().byDefault("time", "ms");
        }
        return layout(table).apply(() -> switch (table) {
            case "fielddata" -> fielddata(call);
            case "thread_pool" -> threadPools(call);
            default -> call.serve();
        });
    }

    private static CatLayout layout(String table) {
        CatLayout layout = CatLayout.PADDED;
        return switch (table) {
            case "aliases" -> layout.dropping("is_write_index");
            case "indices" ->
                layout.dropping("uuid")
                        .with("health h", "", ifOpen("health"))
                        .with("pri p", "", ifOpen("pri"))
                        .with("rep r", "", ifOpen("rep"));
            case "nodes" ->
                layout.showing("host ip heap.percent ram.percent load node.role master name")
                        .with("host h", "pid", row -> row.get("ip"))
                        .with("load l", "cpu", row -> row.get("load_1m"))
                        .with(
                                "node.role r role dc nodeRole",
                                "",
                                row -> String.valueOf(row.get("node.role")).contains("d") ? "d" : "-")
                        .with("master m", "", Version2Tables::masterMark)
                        .dropping("load_*");
            case "plugins" ->
                layout.showing("name component version type url")
                        .with("type t", "version", _ -> null)
                        .with("url u", "type", _ -> null);
            case "recovery" -> recovery(layout);
            case "shards" -> shards(layout);
            default -> layout;
        };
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

    private static CatLayout recovery(CatLayout layout) {
        return layout.showing(
                        "index shard time type stage source_host target_host repository snapshot files files_percent "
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
    }

    /** Percolation is counted among the searches, so its own columns are empty. */
    private static CatLayout shards(CatLayout layout) {
        CatLayout shards = layout.dropping(
                        "recoverysource.*", "refresh.external*", "refresh.listeners", "seq_no.*", "path.*")
                .with("segments.index_writer_max_memory", "segments.index_writer_memory", _ -> null);
        for (String name : List.of("total", "time", "queries", "memory_size", "current")) {
            shards = shards.with("percolate." + name, "merges.total_time", _ -> null);
        }
        return shards;
    }

    /** A row for each node, with a column for each field. */
    private static Reply fielddata(Version2Call call) {
        String fields = URLEncoder.encode(call.request().param("fields", "*"), StandardCharsets.UTF_8);
        JsonObject nodes = call.inner()
                .call("GET", "/_nodes/stats/indices/fielddata?fields=" + fields, null)
                .object("nodes");
        Function<String, JsonObject> fielddata =
                id -> nodes.object(id).object("indices").object("fielddata");
        CatTable<String> table = new CatTable<String>()
                .column("id", "node id", id -> id)
                .column("host h", "host", id -> Cells.figure(nodes.object(id), "host"))
                .column("ip", "address", id -> Cells.figure(nodes.object(id), "ip"))
                .column("node n", "node name", id -> Cells.figure(nodes.object(id), "name"))
                .column(
                        "total",
                        "heap that all fielddata takes",
                        id -> Cells.figure(fielddata.apply(id), "memory_size_in_bytes"));
        nodes.keys().stream()
                .flatMap(id -> fielddata.apply(id).object("fields").keys().stream())
                .distinct()
                .forEach(field -> table.column(
                        field,
                        "heap that the field's takes",
                        id -> Cells.figure(
                                fielddata.apply(id).object("fields").object(field), "memory_size_in_bytes")));
        return table.reply(call.request(), () -> List.copyOf(nodes.keys()));
    }

    /** A row for each node, with columns for each pool. */
    private static Reply threadPools(Version2Call call) {
        JsonObject infos =
                call.inner().call("GET", "/_nodes/process,thread_pool", null).object("nodes");
        JsonObject nodes = infos.deepMerge(
                call.inner().call("GET", "/_nodes/stats/thread_pool", null).object("nodes"));
        boolean fullId = call.request().bool("full_id", false);
        CatTable<String> table = new CatTable<String>()
                .optional("id nodeId", "node id", id -> fullId ? id : id.substring(0, 4))
                .optional("pid p", "process id", id -> Cells.figure(nodes.object(id), "process.id"))
                .column("host h", "host", id -> Cells.figure(nodes.object(id), "host"))
                .column("ip i", "address", id -> Cells.figure(nodes.object(id), "ip"));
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
                        id -> Cells.figure(nodes.object(id), "thread_pool." + pool.current + "." + parts[2]));
            }
        }
        return table.reply(call.request(), () -> List.copyOf(nodes.keys()));
    }
}
