package dev.larch.server.api.cat;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.CopyState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.text.Scalars;
import dev.larch.common.time.DateFormatter;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.stats.SegmentSummary;
import dev.larch.node.monitoring.figures.StatsScope;
import dev.larch.node.monitoring.indices.CopyFigures;
import dev.larch.node.monitoring.indices.CopyReports;
import dev.larch.node.monitoring.indices.IndexStatistics;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The tables with a row for each shard copy or segment. */
final class ShardTables {
    private final ClusterService service;
    private final Clock clock;
    private final IndexStatistics statistics;

    ShardTables(ClusterService service, Clock clock, IndexStatistics statistics) {
        this.service = service;
        this.clock = clock;
        this.statistics = statistics;
    }

    private record CopyRow(
            ShardId id,
            ShardRouting shard,
            CopyRouting copy,
            @Nullable CopyFigures figures) {}

    private record CopyKey(ShardId id, @Nullable String nodeId) {}

    Reply shards(Request request) {
        long now = clock.millis();
        CatTable<CopyRow> table = new CatTable<CopyRow>()
                .column("index i idx", "index name", row -> row.id.indexName())
                .column("shard s sh", "shard number", row -> row.id.number())
                .column("prirep p pr primaryOrReplica", "primary or replica", row -> row.copy.primary() ? "p" : "r")
                .column("state st", "state of the copy", row -> row.copy.state().name())
                .column(
                        "docs d dc",
                        "documents, nested ones too",
                        figure(copy -> copy.figures().documents().count()))
                .column(
                        "store sto",
                        "size on disk",
                        figure(copy -> Cells.bytes(copy.figures().store().bytes())))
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
                .forEach(column -> table.optional(column.names(), column.description(), figure(column.cell())));
        return table.optional("path.data pd dataPath", "data folder", figure(ShardTables::dataFolder))
                .optional("path.state ps statsPath", "data folder", figure(ShardTables::dataFolder))
                .reply(request, () -> copyRows(request));
    }

    private static Function<CopyRow, @Nullable Object> figure(Function<CopyFigures, @Nullable Object> cell) {
        return row -> row.figures == null ? null : cell.apply(row.figures);
    }

    private static @Nullable String dataFolder(CopyFigures copy) {
        return copy.details() == null ? null : copy.details().dataFolder();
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
        ClusterNode found = id == null ? null : service.state().nodes().get(id);
        return found == null ? null : property.apply(found);
    }

    private @Nullable String place(CopyRouting copy) {
        String name = ofNode(copy.node(), ClusterNode::name);
        String target = ofNode(copy.relocatingNode(), other -> other.host() + " " + other.id() + " " + other.name());
        return copy.state() == CopyState.RELOCATING && target != null ? name + " -> " + target : name;
    }

    private List<CopyRow> copyRows(Request request) {
        CopyReports<CopyFigures> answers = statistics.measure(
                CatParameters.indices(request, IndexOptions.STRICT_ALL),
                StatsScope.ALL,
                CatParameters.namesColumns(request));
        Map<CopyKey, CopyFigures> figures = new HashMap<>();
        answers.copies()
                .forEach(copy ->
                        figures.put(new CopyKey(copy.shard(), copy.place().nodeId()), copy.value()));
        ClusterState state = service.state();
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
                                    index.closed() ? null : figures.get(new CopyKey(id, copy.node())))));
                }
            }
        }
        rows.sort(Comparator.comparing(row -> row.id.indexName()));
        return rows;
    }

    private record SegmentRow(CopyReports.Report<?> copy, SegmentSummary segment) {}

    Reply segments(Request request) {
        return new CatTable<SegmentRow>()
                .column("index i idx", "index name", row -> row.copy.shard().indexName())
                .column("shard s sh", "shard number", row -> row.copy.shard().number())
                .column("prirep p pr primaryOrReplica", "primary or replica", row -> row.copy.primary() ? "p" : "r")
                .column(
                        "ip",
                        "address of its node",
                        row -> ofNode(row.copy.place().nodeId(), ClusterNode::host))
                .optional("id", "id of its node", row -> row.copy.place().nodeId())
                .column("segment seg", "segment name", row -> row.segment.name())
                .column("generation g gen", "segment number", row -> row.segment.generation())
                .column("docs.count dc docsCount", "documents", row -> row.segment.documents())
                .column("docs.deleted dd docsDeleted", "deleted documents", row -> row.segment.deletedDocuments())
                .column("size si", "size on disk", row -> Cells.bytes(row.segment.bytes()))
                .column("size.memory sm sizeMemory", "always 0: segments are mapped, not held on the heap", _ -> 0)
                .column("committed ic isCommitted", "whether the last commit has it", row -> row.segment.committed())
                .column("searchable is isSearchable", "whether searches see it", row -> row.segment.searchable())
                .column("version v ver", "Lucene version that wrote it", row -> row.segment.luceneVersion())
                .column("compound ico isCompound", "whether it is one file", row -> row.segment.compound())
                .reply(request, () -> segmentRows(request));
    }

    private List<SegmentRow> segmentRows(Request request) {
        return statistics.segments(CatParameters.indices(request, IndexOptions.STRICT_OPEN)).byIndex().values().stream()
                .flatMap(List::stream)
                .flatMap(copy -> copy.value().stream().map(segment -> new SegmentRow(copy, segment)))
                .toList();
    }
}
