package dev.larch.node.search;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Setting;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.search.shards.SearchSettings;
import dev.larch.node.search.shards.ShardSearches;
import dev.larch.search.query.QuerySettings;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.query.dsl.QueryParsers;
import dev.larch.search.request.SearchRequest;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Searching: the way in for the REST API, for templates and for jobs. Every method blocks, and any thread may call. */
public final class Searches {
    public static final List<Setting<?>> SETTINGS = Stream.concat(
                    SearchSettings.ALL.stream(), QuerySettings.NODE_SETTINGS.stream())
            .toList();

    private final DocumentLookups lookups;
    private final SearchCoordinator coordinator;
    private final ShardSearches shards;
    private final SearchTargets targets;
    private final Scrolls scrolls;
    private final QueryInspector inspector;
    private final TermVectorLookups termVectors;

    public Searches(
            Names names,
            DocumentLookups lookups,
            SearchCoordinator coordinator,
            Scrolls scrolls,
            ShardSearches shards,
            QueryInspector inspector,
            TermVectorLookups termVectors) {
        this.lookups = lookups;
        this.coordinator = coordinator;
        this.targets = new SearchTargets(names, lookups);
        this.scrolls = scrolls;
        this.shards = shards;
        this.inspector = inspector;
        this.termVectors = termVectors;
    }

    /** Reads the body of a search, and fetches the documents that its queries refer to. */
    public SearchRequest parse(IndexSelection selection, JsonObject body) {
        return SearchRequest.parse(body, lookups.in(selection));
    }

    /** Reads a query, and fetches the documents that it refers to. */
    public QuerySpec parseQuery(IndexSelection selection, Json query) {
        return QueryParsers.parse(query, lookups.in(selection));
    }

    public SearchResponse search(IndexSelection selection, SearchRequest request, SearchOptions options) {
        request.checkScrolling(options.scroll() != null);
        if (options.scroll() != null && Boolean.TRUE.equals(options.requestCache())) {
            throw LarchException.validation("[request_cache] cannot be used in a scroll context");
        }
        scrolls.checkKeepAlive(options.scroll());
        return coordinator.search(
                request,
                options,
                () -> targets.of(selection, request, options),
                inner -> search(selection, inner, options));
    }

    /** Runs independent searches side by side, and returns their results in order. */
    public <T, R> List<R> runAll(List<T> searches, int atOnce, Function<T, R> search) {
        return coordinator.runAll(searches, atOnce, search);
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
}
