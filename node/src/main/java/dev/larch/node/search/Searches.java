package dev.larch.node.search;

import dev.larch.common.concurrent.RequestMemory;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Setting;
import dev.larch.index.shard.ShardId;
import dev.larch.node.core.NodeCore;
import dev.larch.node.documents.Documents;
import dev.larch.node.documents.read.GetRequest;
import dev.larch.node.indices.IndexAccess;
import dev.larch.node.indices.IndexSelection;
import dev.larch.node.indices.Indices;
import dev.larch.node.indices.ResolvedIndex;
import dev.larch.node.search.shards.SearchSettings;
import dev.larch.node.search.shards.ShardSearches;
import dev.larch.script.ScriptEngine;
import dev.larch.search.hits.Hit;
import dev.larch.search.query.DocumentLookup;
import dev.larch.search.query.QuerySettings;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.query.dsl.QueryParsers;
import dev.larch.search.request.CollapseRequest;
import dev.larch.search.request.SearchRequest;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Searching: the way in for the REST API, for templates and for jobs. Every method blocks, and any thread may call. */
public final class Searches implements AutoCloseable {
    public static final List<Setting<?>> SETTINGS = Stream.concat(
                    SearchSettings.ALL.stream(), QuerySettings.NODE_SETTINGS.stream())
            .toList();

    private final NodeCore core;
    private final ScriptEngine scripts;
    private final Indices indices;
    private final Documents documents;
    private final ShardSearches shards;
    private final SearchTargets targets;
    private final Scrolls scrolls;
    private final QueryInspector inspector;
    private final TermVectorLookups termVectors;

    public Searches(NodeCore core, Indices indices, ScriptEngine scripts, Documents documents) {
        this.core = core;
        this.scripts = scripts;
        this.indices = indices;
        this.documents = documents;
        this.shards = new ShardSearches(core, scripts);
        this.targets = new SearchTargets(indices);
        this.scrolls = new Scrolls(core);
        this.inspector = new QueryInspector(core, indices, shards);
        this.termVectors = new TermVectorLookups(core, indices);
    }

    /** Reads the body of a search, and fetches the documents that its queries refer to. */
    public SearchRequest parse(IndexSelection selection, JsonObject body) {
        return withLookups(selection, () -> SearchRequest.parse(body));
    }

    /** Reads a query, and fetches the documents that it refers to. */
    public QuerySpec parseQuery(IndexSelection selection, Json query) {
        return withLookups(selection, () -> QueryParsers.parse(query));
    }

    public SearchResponse search(IndexSelection selection, SearchRequest request, SearchOptions options) {
        long startNanos = System.nanoTime();
        request.checkScrolling(options.scroll() != null);
        if (options.scroll() != null && Boolean.TRUE.equals(options.requestCache())) {
            throw LarchException.validation("[request_cache] cannot be used in a scroll context");
        }
        scrolls.checkKeepAlive(options.scroll());
        List<SearchTargets.Target> covered = withLookups(selection, () -> targets.of(selection, request, options));
        long limit = SearchSettings.SHARD_COUNT_LIMIT.get(core.currentSettings());
        if (covered.size() > limit) {
            throw LarchException.illegalArgument("Trying to query " + covered.size() + " shards, which is over the "
                    + "limit of " + limit + " that [" + SearchSettings.SHARD_COUNT_LIMIT.key() + "] sets");
        }
        return MigrationWatch.untilConsistent(migrations -> RequestMemory.step(
                core.requestBreaker(),
                "<search>",
                () -> new SearchRun(core, scripts, request, options, covered, migrations)
                        .run(startNanos, page -> expandGroups(page, selection, request, options))));
    }

    private List<Hit> expandGroups(
            List<Hit> page, IndexSelection selection, SearchRequest request, SearchOptions options) {
        CollapseRequest collapse = request.collapse();
        if (collapse == null || collapse.expansions().isEmpty()) {
            return page;
        }
        return new GroupExpansion(request, collapse, inner -> search(selection, inner, options))
                .expand(page, new FanOut(core));
    }

    /** Runs independent searches side by side, and returns their results in order. */
    public <T, R> List<R> runAll(List<T> searches, int atOnce, Function<T, R> search) {
        return new FanOut(core).map(searches, atOnce, search);
    }

    /** The shards of an index that a search with this routing and preference covers. */
    public static List<ShardId> shardsOf(ResolvedIndex index, List<String> routing, @Nullable String preference) {
        return SearchTargets.shardsOf(index, routing, preference);
    }

    public Scrolls scrolls() {
        return scrolls;
    }

    public QueryInspector inspector() {
        return inspector;
    }

    public TermVectorLookups termVectors() {
        return termVectors;
    }

    /** This node's side of searches, with its statistics and caches. */
    public ShardSearches shards() {
        return shards;
    }

    private <T> T withLookups(IndexSelection selection, Supplier<T> parsing) {
        return DocumentLookup.during(
                (index, type, id, routing) -> lookUp(selection, index, type, id, routing), parsing);
    }

    private @Nullable JsonObject lookUp(
            IndexSelection searched,
            @Nullable String index,
            @Nullable String type,
            String id,
            @Nullable String routing) {
        List<String> names = index == null
                ? indices.resolve(searched, IndexAccess.READ).stream()
                        .map(ResolvedIndex::name)
                        .toList()
                : List.of(index);
        for (String name : names) {
            byte[] source =
                    documents.get(GetRequest.of(name, type, id, routing)).source();
            if (source != null) {
                return JsonText.parseObject(source);
            }
        }
        return null;
    }

    @Override
    public void close() {
        shards.close();
    }
}
