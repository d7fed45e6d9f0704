package dev.larch.server.dialect.version2.warmers;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Wildcards;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.search.rewrite.SearchWalker;
import dev.larch.server.api.parameters.IndexParameters;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.dialect.step.LenientBodies;
import dev.larch.server.dialect.version2.search.OldSearch;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Endpoint;
import dev.larch.server.rest.InnerRequests;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.ParameterGroup;
import dev.larch.server.rest.RawRequest;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Putting, getting and deleting warmers. */
public final class WarmerRoutes {
    private static final Parameter<String> INDEX_OR_ALL = Parameter.text("index", "_all");
    private static final ParameterGroup<IndexSelection> INDICES = IndexParameters.STRICT_EXPAND_OPEN;

    private final WarmerStore store;
    private final InnerRequests next;
    private final SearchWalker walker;

    private WarmerRoutes(WarmerStore store, InnerRequests next, SearchWalker walker) {
        this.store = store;
        this.next = next;
        this.walker = walker;
    }

    public static void register(Routes routes, WarmerStore store, InnerRequests next, SearchWalker walker) {
        WarmerRoutes handlers = new WarmerRoutes(store, next, walker);
        Endpoint put = routes.endpoint(Operation.PUT_WARMER, Right.MANAGE, handlers::put)
                .body(BodyRule.REQUIRED);
        Endpoint get = routes.endpoint(Operation.GET_WARMER, Right.READ, handlers::get);
        Endpoint delete = routes.endpoint(Operation.DELETE_WARMER, Right.MANAGE, handlers::delete);
        for (String api : List.of("/_warmer", "/_warmers")) {
            String[] named = {api + "/{name}", "/{index}" + api + "/{name}", "/{index}/{type}" + api + "/{name}"};
            put.putOrPost(named).takes(INDICES);
            get.get(named).get(api, "/{index}" + api).takes(INDICES);
            delete.delete("/{index}" + api + "/{name}").takes(INDICES);
        }
    }

    /** The search runs once, so that a broken one is refused. */
    private Reply put(Request request) {
        JsonObject source = LenientBodies.object(request);
        next.serve(RawRequest.internal("POST", List.of(request.get(INDEX_OR_ALL), "_search"))
                .withJson(new OldSearch(source).body(walker)));
        JsonObject warmer =
                JsonObject.of("types", request.get(PathParameters.TYPES)).with("source", source);
        return Reply.acknowledged(store.change(
                request.get(INDICES), List.of(), JsonObject.of(request.required(PathParameters.NAME), warmer)));
    }

    private Reply get(Request request) {
        JsonObject.Builder reply = JsonObject.builder();
        matching(request)
                .forEach((index, warmers) -> reply.putIfPresent(
                        index,
                        warmers.isEmpty() && request.has(PathParameters.NAME)
                                ? null
                                : JsonObject.of("warmers", warmers)));
        return Reply.ok(reply.build());
    }

    private Reply delete(Request request) {
        List<String> patterns = patternsOf(request);
        if (!patterns.contains("*") && matching(request).values().stream().allMatch(JsonObject::isEmpty)) {
            throw ErrorCode.RESOURCE_NOT_FOUND.error("index_warmer " + patterns + " missing");
        }
        return Reply.acknowledged(store.change(request.get(INDICES), patterns, JsonObject.EMPTY));
    }

    private Map<String, JsonObject> matching(Request request) {
        List<String> patterns = patternsOf(request);
        Map<String, JsonObject> found = new LinkedHashMap<>();
        for (ResolvedIndex index : store.resolve(request.get(INDICES), IndexAccess.METADATA_READ)) {
            JsonObject.Builder warmers = JsonObject.builder();
            store.of(index.name())
                    .forEach((name, warmer) ->
                            warmers.putIfPresent(name, Wildcards.matchesAny(patterns, name) ? warmer : null));
            found.put(index.name(), warmers.build());
        }
        return found;
    }

    private static List<String> patternsOf(Request request) {
        List<String> names = request.get(PathParameters.NAMES);
        return names.isEmpty() || names.contains("_all") ? List.of("*") : names;
    }
}
