package dev.larch.server.api.cat;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.AliasMetadata;
import dev.larch.cluster.state.ClusterHealth;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.HealthStatus;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.common.text.Wildcards;
import dev.larch.common.time.DateFormatter;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.monitoring.figures.ShardFigures;
import dev.larch.node.monitoring.figures.StatsScope;
import dev.larch.node.monitoring.indices.CopyFigures;
import dev.larch.node.monitoring.indices.CopyReports;
import dev.larch.node.monitoring.indices.IndexFigures;
import dev.larch.node.monitoring.indices.IndexStatistics;
import dev.larch.node.names.AliasPatterns;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.search.SearchOptions;
import dev.larch.node.search.SearchResponse;
import dev.larch.node.search.Searches;
import dev.larch.node.search.ShardFailure;
import dev.larch.node.templates.ComposableTemplate;
import dev.larch.node.templates.LegacyTemplate;
import dev.larch.search.hits.Total;
import dev.larch.search.request.SearchRequest;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The tables with a row for each index, alias or template. */
final class IndexTables {
    private final ClusterService service;
    private final Clock clock;
    private final Names names;
    private final Searches searches;
    private final IndexStatistics statistics;

    IndexTables(ClusterService service, Clock clock, Names names, Searches searches, IndexStatistics statistics) {
        this.service = service;
        this.clock = clock;
        this.names = names;
        this.searches = searches;
        this.statistics = statistics;
    }

    private record IndexRow(IndexMetadata index, HealthStatus health, IndexFigures sums) {}

    Reply indices(Request request) {
        CatTable<IndexRow> table = new CatTable<IndexRow>()
                .column("health h", "green, yellow or red", row -> Scalars.nameOf(row.health))
                .column("status s", "open or close", row -> row.index.closed() ? "close" : "open")
                .column("index i idx", "index name", row -> row.index.name())
                .column("uuid id", "index uuid", row -> row.index.uuid())
                .column("pri p shards.primary shardsPrimary", "number of shards", row -> row.index.numberOfShards())
                .column("rep r shards.replica shardsReplica", "number of replicas", row -> row.index.numberOfReplicas())
                .column(
                        "docs.count dc docsCount",
                        "documents, nested ones too",
                        ofPrimaries(shards -> shards.documents().count()))
                .column(
                        "docs.deleted dd docsDeleted",
                        "deleted documents not yet merged away",
                        ofPrimaries(shards -> shards.documents().deleted()))
                .optional("creation.date cd", "creation in milliseconds since 1970", row -> row.index.creationDate())
                .optional(
                        "creation.date.string cds",
                        "creation date",
                        row -> DateFormatter.DEFAULT.format(row.index.creationDate()))
                .column("store.size ss storeSize", "size of all copies", ofAll(IndexTables::storeSize))
                .column("pri.store.size", "size of the primaries", ofPrimaries(IndexTables::storeSize));
        for (FigureColumns.Figure<ShardFigures> column : FigureColumns.summable()) {
            table.optional(column.names(), column.description(), ofAll(column.cell()))
                    .optional("pri." + column.name(), "the same of the primaries", ofPrimaries(column.cell()));
        }
        HealthStatus wanted = request.get(CatParameters.HEALTH);
        return table.offeringPrimaries()
                .reply(
                        request,
                        () -> indexRows(request).stream()
                                .filter(row -> wanted == null || row.health == wanted)
                                .toList());
    }

    private static Function<IndexRow, @Nullable Object> ofAll(Function<ShardFigures, @Nullable Object> cell) {
        return row -> row.sums.total() == null ? null : cell.apply(row.sums.total());
    }

    private static Function<IndexRow, @Nullable Object> ofPrimaries(Function<ShardFigures, @Nullable Object> cell) {
        return row -> row.sums.primaries() == null ? null : cell.apply(row.sums.primaries());
    }

    private static Object storeSize(ShardFigures shards) {
        return Cells.bytes(shards.store().bytes());
    }

    private List<IndexRow> indexRows(Request request) {
        boolean withUnloaded = request.get(CatParameters.UNLOADED);
        IndexSelection selection = CatParameters.indices(request, request.get(CatParameters.INDEX_EXPANSION));
        CopyReports<CopyFigures> answers =
                statistics.measure(selection, StatsScope.ALL.includingUnloaded(withUnloaded), false);
        Map<String, List<CopyReports.Report<CopyFigures>>> copies = answers.byIndex();
        ClusterState state = service.state();
        return answers.indices().stream()
                .filter(index -> state.index(index.name(), index.uuid()) != null)
                .sorted(Comparator.comparing(IndexMetadata::name))
                .map(index -> new IndexRow(
                        index,
                        ClusterHealth.ofIndex(state, index.name()).status(),
                        IndexFigures.of(
                                index.closed() && !withUnloaded
                                        ? List.of()
                                        : copies.getOrDefault(index.name(), List.of()))))
                .toList();
    }

    Reply count(Request request) {
        return CatTable.<Long>stamped(clock.millis(), true)
                .column("count dc docs.count docsCount", "documents that a search sees", count -> count)
                .reply(
                        request,
                        () -> List.of(countDocuments(CatParameters.indices(request, IndexOptions.STRICT_OPEN))));
    }

    private long countDocuments(IndexSelection selection) {
        SearchRequest everything =
                searches.parse(selection, JsonObject.of("size", 0).with("track_total_hits", true));
        SearchResponse response = searches.search(selection, everything, SearchOptions.DEFAULT);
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
        IndexSelection selection = new IndexSelection(List.of(), request.get(CatParameters.ALIAS_EXPANSION));
        boolean withHidden = selection.options().expand().contains(IndexOptions.Expand.HIDDEN);
        AliasPatterns patterns = new AliasPatterns(request.get(PathParameters.NAMES));
        List<AliasRow> rows = new ArrayList<>();
        for (ResolvedIndex index : names.resolve(selection, IndexAccess.MONITOR)) {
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
                .reply(request, () -> templateRows(request.get(PathParameters.NAMES)));
    }

    private List<TemplateRow> templateRows(List<String> patterns) {
        ClusterState state = service.state();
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
