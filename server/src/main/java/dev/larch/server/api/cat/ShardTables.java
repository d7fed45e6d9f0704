package dev.larch.server.api.cat;

import dev.larch.cluster.shards.CopyAnswer;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.CopyState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.common.time.DateFormatter;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.stats.SegmentSummary;
import dev.larch.node.Node;
import dev.larch.node.monitoring.Figures;
import dev.larch.node.monitoring.IndexStatistics;
import dev.larch.node.monitoring.ShardOrigins;
import dev.larch.node.monitoring.StatsScope;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.server.api.indices.IndexParams;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The tables with a row for each shard copy, segment or recovery. */
final class ShardTables {
    private final Node node;

    ShardTables(Node node) {
        this.node = node;
    }

    private record CopyRow(
            ShardId id,
            ShardRouting shard,
            CopyRouting copy,
            @Nullable JsonObject figures) {}

    Reply shards(Request request) {
        long now = node.core().clock().millis();
        CatTable<CopyRow> table = new CatTable<CopyRow>()
                .column("index i idx", "index name", row -> row.id.indexName())
                .column("shard s sh", "shard number", row -> row.id.number())
                .column("prirep p pr primaryOrReplica", "primary or replica", row -> row.copy.primary() ? "p" : "r")
                .column("state st", "state of the copy", row -> row.copy.state().name())
                .column("docs d dc", "documents, nested ones too", figure("docs.count"))
                .column("store sto", "size on disk", figure("store.size_in_bytes"))
                .column("ip", "address of its node", row -> ofNode(row.copy.node(), ClusterNode::host))
                .optional("id", "id of its node", row -> row.copy.node())
                .column("node n", "name of its node, and of the one it moves to", row -> place(row.copy))
                .optional("sync_id", "always empty", _ -> null)
                .optional(
                        "unassigned.reason ur",
                        "why it is unassigned",
                        unassigned(why -> why.reason().name()))
                .optional(
                        "unassigned.at ua",
                        "since when",
                        unassigned(why -> DateFormatter.DEFAULT.format(why.atMillis())))
                .optional(
                        "unassigned.for uf",
                        "for how long",
                        unassigned(why -> Duration.ofMillis(Math.max(0, now - why.atMillis()))))
                .optional("unassigned.details ud", "more on why", unassigned(Unassigned::details))
                .optional("recoverysource.type rs", "what it will be filled from", ShardTables::source);
        FigureColumns.ofCopy()
                .forEach(column -> table.optional(column.names(), column.description(), figure(column.path())));
        return table.optional("path.data pd dataPath", "data folder", figure("shard_path.data_path"))
                .optional("path.state ps statsPath", "data folder", figure("shard_path.state_path"))
                .reply(request, () -> copyRows(request));
    }

    private static Function<CopyRow, @Nullable Object> figure(String path) {
        return row -> Cells.figure(row.figures, path);
    }

    private static Function<CopyRow, @Nullable Object> unassigned(Function<Unassigned, @Nullable Object> cell) {
        return row -> row.copy.unassigned() == null ? null : cell.apply(row.copy.unassigned());
    }

    private static @Nullable String source(CopyRow row) {
        if (row.copy.isActive()) {
            return null;
        }
        return row.copy.primary() ? Scalars.nameOf(row.shard.source().kind()) : "peer";
    }

    private @Nullable String ofNode(@Nullable String id, Function<ClusterNode, String> property) {
        ClusterNode found = id == null ? null : node.core().state().nodes().get(id);
        return found == null ? null : property.apply(found);
    }

    private @Nullable String place(CopyRouting copy) {
        String name = ofNode(copy.node(), ClusterNode::name);
        String target = ofNode(copy.relocatingNode(), other -> other.host() + " " + other.id() + " " + other.name());
        return copy.state() == CopyState.RELOCATING && target != null ? name + " -> " + target : name;
    }

    private List<CopyRow> copyRows(Request request) {
        IndexStatistics.Answers<IndexStatistics.CopyFigures> answers = node.monitoring()
                .indexStatistics()
                .measure(
                        IndexParams.selection(request, IndexOptions.STRICT_ALL),
                        StatsScope.ALL,
                        request.has("h") || request.has("s"));
        Map<List<Object>, JsonObject> figures = new HashMap<>();
        for (CopyAnswer<IndexStatistics.CopyFigures> answer : answers.copies()) {
            if (answer.value() != null) {
                figures.put(
                        List.of(answer.shard(), answer.nodeId()), answer.value().merged());
            }
        }
        ClusterState state = node.core().state();
        List<CopyRow> rows = new ArrayList<>();
        for (IndexMetadata index : answers.indices()) {
            for (ShardId id : ResolvedIndex.shardsOf(index)) {
                ShardRouting shard = state.shard(id.indexName(), id.indexUuid(), id.number());
                if (shard != null) {
                    shard.listedCopies()
                            .forEach(copy -> rows.add(new CopyRow(
                                    id,
                                    shard,
                                    copy,
                                    index.closed() ? null : figures.get(List.of(id, String.valueOf(copy.node()))))));
                }
            }
        }
        rows.sort(Comparator.comparing(row -> row.id.indexName()));
        return rows;
    }

    private record SegmentRow(CopyAnswer<?> copy, SegmentSummary segment) {}

    Reply segments(Request request) {
        return new CatTable<SegmentRow>()
                .column("index i idx", "index name", row -> row.copy.shard().indexName())
                .column("shard s sh", "shard number", row -> row.copy.shard().number())
                .column("prirep p pr primaryOrReplica", "primary or replica", row -> row.copy.primary() ? "p" : "r")
                .column("ip", "address of its node", row -> ofNode(row.copy.nodeId(), ClusterNode::host))
                .optional("id", "id of its node", row -> row.copy.nodeId())
                .column("segment seg", "segment name", row -> row.segment.name())
                .column("generation g gen", "segment number", row -> row.segment.generation())
                .column("docs.count dc docsCount", "documents", row -> row.segment.documents())
                .column("docs.deleted dd docsDeleted", "deleted documents", row -> row.segment.deletedDocuments())
                .column("size si", "size on disk", row -> new Cells.Bytes(row.segment.bytes()))
                .column("size.memory sm sizeMemory", "always 0: segments are mapped, not held on the heap", _ -> 0)
                .column("committed ic isCommitted", "whether the last commit has it", row -> row.segment.committed())
                .column("searchable is isSearchable", "whether searches see it", row -> row.segment.searchable())
                .column("version v ver", "Lucene version that wrote it", row -> row.segment.luceneVersion())
                .column("compound ico isCompound", "whether it is one file", row -> row.segment.compound())
                .reply(request, () -> segmentRows(request));
    }

    private List<SegmentRow> segmentRows(Request request) {
        IndexSelection selection = IndexParams.selection(request, IndexOptions.STRICT_OPEN);
        return node.monitoring().indexStatistics().segments(selection).byIndex().values().stream()
                .flatMap(List::stream)
                .flatMap(copy ->
                        Objects.requireNonNull(copy.value()).stream().map(segment -> new SegmentRow(copy, segment)))
                .toList();
    }

    Reply recovery(Request request) {
        return new CatTable<ShardOrigins.Recovery>()
                .column("index i idx", "index name", ShardOrigins.Recovery::index)
                .column("shard s sh", "shard number", reported("id"))
                .optional(
                        "start_time start",
                        "start",
                        row -> DateFormatter.DEFAULT.format(number(row, "start_time_in_millis")))
                .optional(
                        "start_time_millis start_millis",
                        "start in milliseconds since 1970",
                        row -> number(row, "start_time_in_millis"))
                .optional(
                        "stop_time stop",
                        "end",
                        row -> DateFormatter.DEFAULT.format(number(row, "stop_time_in_millis")))
                .optional(
                        "stop_time_millis stop_millis",
                        "end in milliseconds since 1970",
                        row -> number(row, "stop_time_in_millis"))
                .column("time t ti", "time taken", ShardTables::timeTaken)
                .column("type ty", "what fills the copy", row -> lowerCase(row, "type"))
                .column("stage st", "how far it is", row -> lowerCase(row, "stage"))
                .column("source_host shost", "host it comes from", reported("source.host"))
                .column("source_node snode", "node it comes from", reported("source.name"))
                .column("target_host thost", "host it goes to", reported("target.host"))
                .column("target_node tnode", "node it goes to", reported("target.name"))
                .column("repository rep", "repository it comes from", reported("source.repository"))
                .column("snapshot snap", "snapshot it comes from", reported("source.snapshot"))
                .column(
                        "files f",
                        "files to copy",
                        row -> number(row, "index.files.total") - number(row, "index.files.reused"))
                .column("files_recovered fr", "files copied", reported("index.files.recovered"))
                .column("files_percent fp", "share of files copied", reported("index.files.percent"))
                .column("files_total tf", "all files", reported("index.files.total"))
                .column(
                        "bytes b",
                        "bytes to copy",
                        row -> number(row, "index.size.total_in_bytes") - number(row, "index.size.reused_in_bytes"))
                .column("bytes_recovered br", "bytes copied", row -> number(row, "index.size.recovered_in_bytes"))
                .column("bytes_percent bp", "share of bytes copied", reported("index.size.percent"))
                .column("bytes_total tb", "all bytes", row -> number(row, "index.size.total_in_bytes"))
                .column("translog_ops to", "log entries to replay", reported("translog.total"))
                .column("translog_ops_recovered tor", "log entries replayed", reported("translog.recovered"))
                .column("translog_ops_percent top", "share of log entries replayed", reported("translog.percent"))
                .reply(
                        request,
                        () -> node.monitoring()
                                .origins()
                                .recoveries(
                                        IndexParams.selection(request, IndexOptions.STRICT_EXPAND_OPEN_CLOSED),
                                        request.bool("active_only", false),
                                        false));
    }

    private static Duration timeTaken(ShardOrigins.Recovery row) {
        return Duration.ofMillis(number(row, "total_time_in_millis"));
    }

    private static Function<ShardOrigins.Recovery, @Nullable Object> reported(String path) {
        return row -> Objects.requireNonNullElse(Cells.figure(row.report(), path), "n/a");
    }

    private static long number(ShardOrigins.Recovery row, String path) {
        return Figures.number(row.report(), path);
    }

    private static String lowerCase(ShardOrigins.Recovery row, String path) {
        return String.valueOf(Cells.figure(row.report(), path)).toLowerCase(Locale.ROOT);
    }
}
