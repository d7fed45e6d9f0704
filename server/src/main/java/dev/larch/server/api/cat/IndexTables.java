package dev.larch.server.api.cat;

import dev.larch.cluster.shards.CopyAnswer;
import dev.larch.cluster.state.AliasMetadata;
import dev.larch.cluster.state.ClusterHealth;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.HealthStatus;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.common.text.Wildcards;
import dev.larch.common.time.DateFormatter;
import dev.larch.node.Node;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.monitoring.Figures;
import dev.larch.node.monitoring.IndexStatistics;
import dev.larch.node.monitoring.StatsScope;
import dev.larch.node.names.AliasPatterns;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.search.SearchOptions;
import dev.larch.node.search.SearchResponse;
import dev.larch.node.search.ShardFailure;
import dev.larch.node.templates.ComposableTemplate;
import dev.larch.node.templates.LegacyTemplate;
import dev.larch.search.hits.Total;
import dev.larch.search.request.SearchRequest;
import dev.larch.server.api.indices.IndexParams;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The tables with a row for each index, alias or template. */
final class IndexTables {
    private final Node node;

    IndexTables(Node node) {
        this.node = node;
    }

    private record IndexRow(IndexMetadata index, HealthStatus health, JsonObject sums) {}

    Reply indices(Request request) {
        CatTable<IndexRow> table = new CatTable<IndexRow>()
                .column("health h", "green, yellow or red", row -> Scalars.nameOf(row.health))
                .column("status s", "open or close", row -> row.index.closed() ? "close" : "open")
                .column("index i idx", "index name", row -> row.index.name())
                .column("uuid id", "index uuid", row -> row.index.uuid())
                .column("pri p shards.primary shardsPrimary", "number of shards", row -> row.index.numberOfShards())
                .column("rep r shards.replica shardsReplica", "number of replicas", row -> row.index.numberOfReplicas())
                .column("docs.count dc docsCount", "documents, nested ones too", figure("primaries.docs.count"))
                .column(
                        "docs.deleted dd docsDeleted",
                        "deleted documents not yet merged away",
                        figure("primaries.docs.deleted"))
                .optional("creation.date cd", "creation in milliseconds since 1970", row -> row.index.creationDate())
                .optional(
                        "creation.date.string cds",
                        "creation date",
                        row -> DateFormatter.DEFAULT.format(row.index.creationDate()))
                .column("store.size ss storeSize", "size of all copies", figure("total.store.size_in_bytes"))
                .column("pri.store.size", "size of the primaries", figure("primaries.store.size_in_bytes"));
        for (FigureColumns.Figure column : FigureColumns.summable()) {
            table.optional(column.names(), column.description(), figure("total." + column.path()))
                    .optional(
                            "pri." + column.name(), "the same of the primaries", figure("primaries." + column.path()));
        }
        HealthStatus wanted = request.has("health") ? request.choice("health", HealthStatus.GREEN) : null;
        return table.reply(
                request,
                () -> indexRows(request).stream()
                        .filter(row -> wanted == null || row.health == wanted)
                        .toList());
    }

    private static Function<IndexRow, @Nullable Object> figure(String path) {
        return row -> Cells.figure(row.sums, path);
    }

    private List<IndexRow> indexRows(Request request) {
        boolean withUnloaded = request.bool("include_unloaded_segments", false);
        IndexStatistics.Answers<IndexStatistics.CopyFigures> answers = node.monitoring()
                .indexStatistics()
                .measure(
                        IndexParams.selection(request, IndexOptions.STRICT_EXPAND_OPEN_CLOSED),
                        StatsScope.ALL.includingUnloaded(withUnloaded),
                        false);
        Map<String, List<CopyAnswer<IndexStatistics.CopyFigures>>> copies = answers.byIndex();
        ClusterState state = node.core().state();
        return answers.indices().stream()
                .filter(index -> state.index(index.name(), index.uuid()) != null)
                .sorted(Comparator.comparing(IndexMetadata::name))
                .map(index -> new IndexRow(
                        index,
                        ClusterHealth.ofIndex(state, index.name()).status(),
                        index.closed() && !withUnloaded
                                ? JsonObject.EMPTY
                                : IndexStatistics.sums(copies.getOrDefault(index.name(), List.of()))))
                .toList();
    }

    Reply count(Request request) {
        return CatRoutes.<Long>stamped(node, true)
                .column("count dc docs.count docsCount", "documents that a search sees", count -> count)
                .reply(
                        request,
                        () -> List.of(countDocuments(IndexParams.selection(request, IndexOptions.STRICT_OPEN))));
    }

    private long countDocuments(IndexSelection selection) {
        SearchRequest everything = node.searches().parse(selection, Figures.of("size", 0, "track_total_hits", true));
        SearchResponse response = node.searches().search(selection, everything, SearchOptions.DEFAULT);
        // The table has no place to say that shards are missing from its number.
        if (!response.shards().failures().isEmpty()) {
            throw ShardFailure.summarize(response.shards().failures(), "query", true);
        }
        Total total = response.hits().total();
        return total == null ? 0 : total.value();
    }

    private record AliasRow(String name, String index, AliasMetadata alias) {}

    Reply aliases(Request request) {
        return new CatTable<AliasRow>()
                .column("alias a", "alias name", AliasRow::name)
                .column("index i idx", "index that it points to", AliasRow::index)
                .column("filter f fi", "* if it has a filter", row -> row.alias.filter() == null ? "-" : "*")
                .column("routing.index ri routingIndex", "routing of writes", row -> orDash(row.alias.indexRouting()))
                .column(
                        "routing.search rs routingSearch",
                        "routing of searches",
                        row -> orDash(row.alias.searchRouting()))
                .column(
                        "is_write_index w isWriteIndex",
                        "whether writes go to this index",
                        row -> orDash(row.alias.writeIndex()))
                .reply(request, () -> aliasRows(request));
    }

    private List<AliasRow> aliasRows(Request request) {
        IndexSelection selection = IndexParams.selection(request, IndexOptions.STRICT_ALL);
        boolean withHidden = selection.options().expand().contains(IndexOptions.Expand.HIDDEN);
        AliasPatterns patterns = new AliasPatterns(request.list("name"));
        List<AliasRow> rows = new ArrayList<>();
        for (ResolvedIndex index : node.indices().resolve(selection, IndexAccess.MONITOR)) {
            index.metadata().aliases().forEach((name, alias) -> {
                if (patterns.matches(name) && (withHidden || !index.metadata().isHidden())) {
                    rows.add(new AliasRow(name, index.name(), alias));
                }
            });
        }
        rows.sort(Comparator.comparing(AliasRow::name).thenComparing(AliasRow::index));
        return rows;
    }

    static Object orDash(@Nullable Object value) {
        return value == null ? "-" : value;
    }

    private record TemplateRow(
            String name,
            List<String> patterns,
            @Nullable Number order,
            @Nullable Number version,
            @Nullable List<String> parts) {}

    Reply templates(Request request) {
        return new CatTable<TemplateRow>()
                .column("name n", "template name", TemplateRow::name)
                .column("index_patterns t", "patterns of index names", TemplateRow::patterns)
                .column("order o p", "order or priority", TemplateRow::order)
                .column("version v", "version", TemplateRow::version)
                .column("composed_of c", "component templates", row -> row.parts == null ? "" : row.parts)
                .reply(request, () -> templateRows(request.list("name")));
    }

    private List<TemplateRow> templateRows(List<String> patterns) {
        ClusterState state = node.core().state();
        List<TemplateRow> rows = new ArrayList<>();
        LegacyTemplate.SECTION
                .in(state)
                .forEach((name, template) -> rows.add(
                        new TemplateRow(name, template.patterns(), template.order(), template.version(), null)));
        ComposableTemplate.SECTION
                .in(state)
                .forEach((name, template) -> rows.add(new TemplateRow(
                        name, template.patterns(), template.rank(), template.version(), template.composedOf())));
        rows.removeIf(row -> !patterns.isEmpty() && !Wildcards.matchesAny(patterns, row.name));
        rows.sort(Comparator.comparing(TemplateRow::name));
        return rows;
    }
}
