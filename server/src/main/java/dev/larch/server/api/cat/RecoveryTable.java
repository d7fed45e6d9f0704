package dev.larch.server.api.cat;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.common.json.JsonString;
import dev.larch.common.text.Scalars;
import dev.larch.common.time.DateFormatter;
import dev.larch.node.monitoring.origins.Recovery;
import dev.larch.node.monitoring.origins.ShardOrigins;
import dev.larch.node.names.IndexOptions;
import dev.larch.server.api.monitoring.replies.OriginReplies;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The table with a row for each recovery of a copy. */
record RecoveryTable(ShardOrigins origins) {
    private static final String NOT_APPLICABLE = "n/a";

    Reply recoveries(Request request) {
        return new CatTable<Recovery>()
                .column("index i idx", "index name", Recovery::index)
                .column("shard s sh", "shard number", row -> row.copy().shard().number())
                .optional(
                        "start_time start",
                        "start",
                        row -> DateFormatter.DEFAULT.format(row.copy().startMillis()))
                .optional(
                        "start_time_millis start_millis",
                        "start in milliseconds since 1970",
                        row -> row.copy().startMillis())
                .optional(
                        "stop_time stop",
                        "end",
                        row -> DateFormatter.DEFAULT.format(row.copy().stopMillis()))
                .optional(
                        "stop_time_millis stop_millis",
                        "end in milliseconds since 1970",
                        row -> row.copy().stopMillis())
                .column("time t ti", "time taken", row -> Duration.ofMillis(row.tookMillis()))
                .column(
                        "type ty",
                        "what fills the copy",
                        row -> row.copy().type().toLowerCase(Locale.ROOT))
                .column(
                        "stage st",
                        "how far it is",
                        row -> Scalars.nameOf(row.copy().stage()))
                .column("source_host shost", "host it comes from", row -> ofNode(row.peer(), ClusterNode::host))
                .column("source_node snode", "node it comes from", row -> ofNode(row.peer(), ClusterNode::name))
                .column("target_host thost", "host it goes to", row -> ofNode(row.target(), ClusterNode::host))
                .column("target_node tnode", "node it goes to", row -> ofNode(row.target(), ClusterNode::name))
                .column("repository rep", "repository it comes from", row -> ofSource(row, "repository"))
                .column("snapshot snap", "snapshot it comes from", row -> ofSource(row, "snapshot"))
                .column("files f", "files to copy", row -> row.files().needed())
                .column("files_recovered fr", "files copied", row -> row.files().recovered())
                .column(
                        "files_percent fp",
                        "share of files copied",
                        row -> OriginReplies.percent(row.files().percent()))
                .column("files_total tf", "all files", row -> row.files().total())
                .column("bytes b", "bytes to copy", row -> row.bytes().needed())
                .column("bytes_recovered br", "bytes copied", row -> row.bytes().recovered())
                .column(
                        "bytes_percent bp",
                        "share of bytes copied",
                        row -> OriginReplies.percent(row.bytes().percent()))
                .column("bytes_total tb", "all bytes", row -> row.bytes().total())
                .column("translog_ops to", "log entries to replay", Recovery::totalOperations)
                .column(
                        "translog_ops_recovered tor",
                        "log entries replayed",
                        row -> row.copy().operations())
                .column(
                        "translog_ops_percent top",
                        "share of log entries replayed",
                        row -> OriginReplies.percent(row.operationsPercent()))
                .reply(
                        request,
                        () -> origins.recoveries(
                                CatParameters.indices(request, IndexOptions.STRICT_EXPAND_OPEN_CLOSED),
                                request.get(CatParameters.ACTIVE_ONLY)));
    }

    private static String ofNode(Recovery.@Nullable End end, Function<ClusterNode, String> property) {
        return end != null && end.node() instanceof ClusterNode node ? property.apply(node) : NOT_APPLICABLE;
    }

    private static String ofSource(Recovery row, String detail) {
        return row.peer() == null && row.copy().source().get(detail) instanceof JsonString(String text)
                ? text
                : NOT_APPLICABLE;
    }
}
