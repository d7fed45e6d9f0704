package dev.larch.server.dialect.version2.endpoints;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.search.rewrite.SearchWalker;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.api.search.UriQuery;
import dev.larch.server.dialect.step.LenientBodies;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Endpoint;
import dev.larch.server.rest.InnerRequests;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.RawRequest;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The search APIs that Elasticsearch 5 and 6 removed, each as searches. */
public final class RemovedSearchRoutes {
    private static final List<Parameter<?>> SELECTION = Stream.concat(
                    Stream.<Parameter<?>>of(Parameter.text("routing"), Parameter.text("preference")),
                    Forwarding.INDEX_OPTIONS.stream())
            .toList();
    private static final Parameter<@Nullable String> MIN_SCORE = Parameter.text("min_score");

    private final InnerRequests next;
    private final SearchWalker walker;

    private RemovedSearchRoutes(InnerRequests next, SearchWalker walker) {
        this.next = next;
        this.walker = walker;
    }

    public static void register(Routes routes, InnerRequests next, SearchWalker walker) {
        RemovedSearchRoutes handlers = new RemovedSearchRoutes(next, walker);
        Endpoint exists = routes.endpoint(Operation.SEARCH_EXISTS, Right.READ, handlers::exists)
                .getOrPost("/_search/exists", "/{index}/_search/exists", "/{index}/{type}/_search/exists")
                .takes(UriQuery.QUERY, MIN_SCORE)
                .body(BodyRule.OPTIONAL);
        SELECTION.forEach(exists::takes);
        Endpoint suggest = routes.endpoint(Operation.SUGGEST, Right.READ, handlers::suggest)
                .getOrPost("/_suggest", "/{index}/_suggest")
                .body(BodyRule.REQUIRED);
        SELECTION.forEach(suggest::takes);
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
        FieldStats.register(routes, next, walker);
    }

    private static Reply percolate(Request request) {
        throw LarchException.notImplemented("the percolate API (use a [percolator] field and the [percolate] query)");
    }

    private Reply exists(Request request) {
        JsonObject body = JsonEdit.of(LenientBodies.object(request))
                .put("query", request.get(UriQuery.QUERY))
                .done();
        List<String> path = new ArrayList<>(List.of(Forwarding.indices(request)));
        Optional.ofNullable(request.get(PathParameters.TYPE)).ifPresent(path::add);
        path.add("_count");
        JsonObject reply =
                forward(Forwarding.with(RawRequest.internal("POST", path), request, List.of(MIN_SCORE)), request, body);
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
        RawRequest search = RawRequest.internal("POST", List.of(Forwarding.indices(request), "_search"));
        JsonObject reply =
                forward(search, request, JsonObject.of("size", 0).with("suggest", LenientBodies.object(request)));
        return Reply.ok(JsonObject.of("_shards", reply.object("_shards").without("skipped"))
                .deepMerge(reply.object("suggest")));
    }

    private JsonObject forward(RawRequest target, Request request, JsonObject body) {
        return next.serve(Forwarding.with(target, request, SELECTION).withJson(walker.search(body)))
                .json();
    }
}
