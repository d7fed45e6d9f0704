package dev.larch.server.api.search;

import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.search.SearchOptions;
import dev.larch.node.search.SearchResponse;
import dev.larch.node.search.Searches;
import dev.larch.server.api.parameters.IndexParameters;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Declaration;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.ParameterGroup;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** {@code _search} and {@code _count}. */
public record SearchRoutes(Searches searches) {
    /** Those that {@link #search} reads or ignores. */
    public static final Declaration PARAMETERS = Declaration.all(
            IndexParameters.STRICT_OPEN,
            SearchParams.OPTIONS,
            SearchParams.TYPED_KEYS,
            SearchParams.MINIMIZE_ROUNDTRIPS);

    private static final ParameterGroup<SearchOptions> COUNT_OPTIONS =
            SearchParams.OPTIONS.only(SearchParams.ROUTING, SearchParams.PREFERENCE);
    private static final Parameter<@Nullable Double> MIN_SCORE = Parameter.doubleValue("min_score");

    public void register(Routes routes) {
        routes.endpoint(Operation.SEARCH, Right.READ, request -> search(request, SearchParams.body(request)))
                .getOrPost("/_search", "/{index}/_search", "/{index}/{type}/_search")
                .takes(PARAMETERS, SearchParams.BODY)
                .body(BodyRule.OPTIONAL)
                .cancellable()
                .onPool(Pool.SEARCH);
        routes.endpoint(Operation.COUNT, Right.READ, this::count)
                .getOrPost("/_count", "/{index}/_count", "/{index}/{type}/_count")
                .takes(
                        IndexParameters.STRICT_OPEN,
                        COUNT_OPTIONS,
                        UriQuery.QUERY,
                        MIN_SCORE,
                        SearchParams.TERMINATE_AFTER)
                .body(BodyRule.OPTIONAL)
                .cancellable()
                .onPool(Pool.SEARCH);
    }

    /** Searches with this body, and otherwise as the request's path and parameters say. */
    public Reply search(Request request, JsonObject body) {
        SearchParams.warnOfTypes(request, "search");
        boolean totalAsNumber = request.get(SearchParams.TOTAL_AS_NUMBER);
        boolean typedKeys = request.get(SearchParams.TYPED_KEYS);
        SearchResponse response =
                run(request, SearchParams.OPTIONS, totalAsNumber ? SearchParams.countingInFull(body) : body);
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

    private SearchResponse run(Request request, ParameterGroup<SearchOptions> taken, JsonObject body) {
        IndexSelection selection = request.get(IndexParameters.STRICT_OPEN);
        SearchOptions options = request.get(taken);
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
                COUNT_OPTIONS,
                onlyQuery(request).toBuilder()
                        .put("size", 0)
                        .put("track_total_hits", true)
                        .putIfPresent("min_score", request.get(MIN_SCORE))
                        .putIfPresent("terminate_after", request.get(SearchParams.TERMINATE_AFTER))
                        .build());
        return Reply.ok(out -> out.beginObject()
                .fieldIfPresent("terminated_early", response.terminatedEarly())
                .field("count", Objects.requireNonNull(response.hits().total()).value())
                .field("_shards", response.shards())
                .endObject());
    }
}
