package dev.larch.server.dialect.v2;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.server.api.search.UriQuery;
import dev.larch.server.dialect.edge.Translation;
import dev.larch.server.dialect.old.OldSearches;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.InnerRequests;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The search APIs that Elasticsearch 5 and 6 removed, each as searches. */
final class RemovedSearchRoutes {
    private static final List<String> SELECTION =
            List.of("routing", "preference", "ignore_unavailable", "allow_no_indices", "expand_wildcards");

    private final InnerRequests inner;

    private RemovedSearchRoutes(InnerRequests inner) {
        this.inner = inner;
    }

    static void register(Routes routes, InnerRequests inner) {
        RemovedSearchRoutes handlers = new RemovedSearchRoutes(inner);
        routes.endpoint(Operation.SEARCH_EXISTS, Right.READ, handlers::exists)
                .getOrPost("/_search/exists", "/{index}/_search/exists", "/{index}/{type}/_search/exists")
                .params(SELECTION)
                .params(UriQuery.NAMES)
                .params("min_score")
                .body(BodyRule.OPTIONAL);
        routes.endpoint(Operation.SUGGEST, Right.READ, handlers::suggest)
                .getOrPost("/_suggest", "/{index}/_suggest")
                .params(SELECTION)
                .body(BodyRule.REQUIRED);
        // Without these routes, a POST to them would be taken for a document with that id.
        routes.endpoint(Operation.PERCOLATE, Right.READ, RemovedSearchRoutes::percolate)
                .getOrPost(
                        "/{index}/{type}/_percolate",
                        "/{index}/{type}/{id}/_percolate",
                        "/{index}/{type}/_percolate/count",
                        "/{index}/{type}/{id}/_percolate/count",
                        "/_mpercolate",
                        "/{index}/_mpercolate",
                        "/{index}/{type}/_mpercolate")
                .body(BodyRule.OPTIONAL);
        routes.endpoint(Operation.FIELD_STATS, Right.READ, new FieldStats(inner)::serve)
                .getOrPost("/_field_stats", "/{index}/_field_stats")
                .params(SELECTION)
                .params("fields", "level")
                .body(BodyRule.OPTIONAL);
    }

    private static Reply percolate(Request request) {
        throw LarchException.notImplemented("the percolate API (use a [percolator] field and the [percolate] query)");
    }

    private Reply exists(Request request) {
        JsonObject body = Version2Searches.queryBody(new Translation(request).json());
        JsonObject reply = forward(request, "_count", body);
        boolean exists = reply.fields("count").longValue("count", 0) > 0;
        List<Json> failures = reply.object("_shards").fields("_shards").list("failures");
        if (!exists && !failures.isEmpty()) {
            throw ErrorCode.SEARCH_PHASE_EXECUTION
                    .error("no document matches on the shards that answered, but not all did")
                    .with("failed_shards", failures)
                    .withStatus(503);
        }
        return Reply.of(exists ? 200 : 404, JsonObject.of("exists", exists));
    }

    private Reply suggest(Request request) {
        JsonObject suggestions = OldSearches.suggest(new Translation(request).json());
        JsonObject reply = forward(request, "_search", JsonObject.of("size", 0).with("suggest", suggestions));
        return Reply.ok(JsonObject.of("_shards", reply.object("_shards").without("skipped"))
                .deepMerge(reply.object("suggest")));
    }

    private JsonObject forward(Request request, String api, JsonObject body) {
        List<String> path = new ArrayList<>(List.of(request.param("index", "_all")));
        Optional.ofNullable(request.param("type")).ifPresent(path::add);
        path.add(api);
        return inner.serve(request.raw().withRoute("POST", path).withJson(body)).json();
    }
}
