package dev.larch.server.dialect.v2;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Wildcards;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.server.api.indices.IndexParams;
import dev.larch.server.dialect.edge.Translation;
import dev.larch.server.dialect.old.OldSearches;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Endpoint;
import dev.larch.server.rest.InnerRequests;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.RawRequest;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Putting, getting and deleting warmers. */
final class WarmerRoutes {
    private final WarmerStore store;
    private final InnerRequests inner;

    private WarmerRoutes(WarmerStore store, InnerRequests inner) {
        this.store = store;
        this.inner = inner;
    }

    static void register(Routes routes, WarmerStore store, InnerRequests inner) {
        WarmerRoutes handlers = new WarmerRoutes(store, inner);
        Endpoint put = routes.endpoint(Operation.PUT_WARMER, Right.MANAGE, handlers::put)
                .body(BodyRule.REQUIRED);
        Endpoint get = routes.endpoint(Operation.GET_WARMER, Right.READ, handlers::get);
        Endpoint delete = routes.endpoint(Operation.DELETE_WARMER, Right.MANAGE, handlers::delete);
        for (String api : List.of("/_warmer", "/_warmers")) {
            String[] named = {api + "/{name}", "/{index}" + api + "/{name}", "/{index}/{type}" + api + "/{name}"};
            put.putOrPost(named).params(IndexParams.NAMES);
            get.get(named).get(api, "/{index}" + api).params(IndexParams.NAMES);
            delete.delete("/{index}" + api + "/{name}").params(IndexParams.NAMES);
        }
    }

    /** The search runs once, so that a broken one is refused. */
    private Reply put(Request request) {
        JsonObject source = new Translation(request).json();
        inner.serve(RawRequest.internal("POST", List.of(request.param("index", "_all"), "_search"))
                .withJson(new OldSearches(source).body()));
        JsonObject warmer = JsonObject.of("types", request.list("type")).with("source", source);
        return Reply.acknowledged(
                store.change(selectionOf(request), List.of(), JsonObject.of(request.required("name"), warmer)));
    }

    private Reply get(Request request) {
        JsonObject.Builder reply = JsonObject.builder();
        matching(request)
                .forEach((index, warmers) -> reply.putIfPresent(
                        index, warmers.isEmpty() && request.has("name") ? null : JsonObject.of("warmers", warmers)));
        return Reply.ok(reply.build());
    }

    private Reply delete(Request request) {
        List<String> patterns = patternsOf(request);
        if (!patterns.contains("*") && matching(request).values().stream().allMatch(JsonObject::isEmpty)) {
            throw ErrorCode.RESOURCE_NOT_FOUND.error("index_warmer " + patterns + " missing");
        }
        return Reply.acknowledged(store.change(selectionOf(request), patterns, JsonObject.EMPTY));
    }

    private Map<String, JsonObject> matching(Request request) {
        List<String> patterns = patternsOf(request);
        Map<String, JsonObject> found = new LinkedHashMap<>();
        for (ResolvedIndex index : store.resolve(selectionOf(request), IndexAccess.METADATA_READ)) {
            JsonObject.Builder warmers = JsonObject.builder();
            store.of(index.name())
                    .forEach((name, warmer) ->
                            warmers.putIfPresent(name, Wildcards.matchesAny(patterns, name) ? warmer : null));
            found.put(index.name(), warmers.build());
        }
        return found;
    }

    private static List<String> patternsOf(Request request) {
        List<String> names = request.list("name");
        return names.isEmpty() || names.contains("_all") ? List.of("*") : names;
    }

    private static IndexSelection selectionOf(Request request) {
        return IndexParams.selection(request, IndexOptions.STRICT_EXPAND_OPEN);
    }
}
