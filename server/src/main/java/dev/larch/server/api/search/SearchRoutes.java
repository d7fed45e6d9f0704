package dev.larch.server.api.search;

import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.node.core.NodeCore;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.search.SearchOptions;
import dev.larch.node.search.SearchResponse;
import dev.larch.node.search.Searches;
import dev.larch.server.api.indices.IndexParams;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.Objects;

/** {@code _search} and {@code _count}, and the way in to the other routes of this area. */
public final class SearchRoutes {
    private final Searches searches;

    public SearchRoutes(Searches searches) {
        this.searches = searches;
    }

    public static void register(Routes routes, NodeCore core, Indices indices, Searches searches) {
        SearchRoutes handlers = new SearchRoutes(searches);
        routes.endpoint(Operation.SEARCH, Right.READ, request -> handlers.search(request, SearchParams.body(request)))
                .getOrPost("/_search", "/{index}/_search", "/{index}/{type}/_search")
                .params(IndexParams.NAMES)
                .params(SearchParams.OPTIONS)
                .params(SearchParams.BODY)
                .params(SearchParams.REPLY)
                .body(BodyRule.OPTIONAL)
                .cancellable()
                .onPool(Pool.SEARCH);
        routes.endpoint(Operation.COUNT, Right.READ, handlers::count)
                .getOrPost("/_count", "/{index}/_count", "/{index}/{type}/_count")
                .params(IndexParams.NAMES)
                .params(UriQuery.NAMES)
                .params("routing", "preference", "min_score", "terminate_after")
                .body(BodyRule.OPTIONAL)
                .cancellable()
                .onPool(Pool.SEARCH);
        ScrollRoutes.register(routes, searches);
        MultiSearchRoutes.register(routes, searches);
        InspectionRoutes.register(routes, searches);
        TermVectorRoutes.register(routes, searches);
        SearchShardsRoutes.register(routes, core, indices);
    }

    /** Searches with this body, and otherwise as the request's path and parameters say. */
    public Reply search(Request request, JsonObject body) {
        SearchParams.warnOfTypes(request, "search");
        boolean totalAsNumber = request.bool(SearchParams.TOTAL_AS_NUMBER, false);
        boolean typedKeys = request.bool(SearchParams.TYPED_KEYS, false);
        SearchResponse response = run(request, totalAsNumber ? SearchParams.countingInFull(body) : body);
        return reply(response, totalAsNumber, typedKeys);
    }

    static Reply reply(SearchResponse response, boolean totalAsNumber, boolean typedKeys) {
        return Reply.of(
                200,
                out -> {
                    response.writeMembers(out.beginObject(), totalAsNumber, typedKeys);
                    out.endObject();
                },
                response.sizeHint());
    }

    private SearchResponse run(Request request, JsonObject body) {
        IndexSelection selection = IndexParams.selection(request, IndexOptions.STRICT_OPEN);
        SearchOptions options = SearchParams.options(request::param);
        request.describe(() ->
                "indices[" + String.join(",", selection.expressions()) + "], types[" + String.join(",", options.types())
                        + "], search_type[" + options.searchType() + "], source[" + body + "]");
        return searches.search(selection, searches.parse(selection, body), options);
    }

    /** The body of a request that takes a query and nothing else, with {@code q} laid over it. */
    static JsonObject onlyQuery(Request request) {
        JsonFields fields = request.json().fields("request");
        Json query = fields.get("query");
        fields.finish(key -> LarchException.parsing("request does not support [" + key + "]"));
        return UriQuery.layOver(query == null ? JsonObject.EMPTY : JsonObject.of("query", query), request);
    }

    private Reply count(Request request) {
        SearchParams.warnOfTypes(request, "count");
        SearchResponse response = run(
                request,
                onlyQuery(request).toBuilder()
                        .put("size", 0)
                        .put("track_total_hits", true)
                        .putIfPresent("min_score", request.doubleValue("min_score"))
                        .putIfPresent("terminate_after", request.integer("terminate_after"))
                        .build());
        return Reply.ok(out -> out.beginObject()
                .fieldIfPresent("terminated_early", response.terminatedEarly())
                .field("count", Objects.requireNonNull(response.hits().total()).value())
                .field("_shards", response.shards())
                .endObject());
    }
}
