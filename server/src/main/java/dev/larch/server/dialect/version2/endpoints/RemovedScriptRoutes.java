package dev.larch.server.dialect.version2.endpoints;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.dialect.step.LenientBodies;
import dev.larch.server.dialect.version2.script.OldScripts;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.InnerRequests;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.RawRequest;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Stored scripts and search templates at the paths that they had in Elasticsearch 2. Their ids are shared. */
public final class RemovedScriptRoutes {
    private static final Parameter<String> LANGUAGE = Parameter.text("lang", "mustache");

    private final InnerRequests next;

    private RemovedScriptRoutes(InnerRequests next) {
        this.next = next;
    }

    public static void register(Routes routes, InnerRequests next) {
        RemovedScriptRoutes handlers = new RemovedScriptRoutes(next);
        String[] paths = {"/_scripts/{lang}/{id}", "/_search/template/{id}"};
        routes.endpoint(Operation.PUT_INDEXED_SCRIPT, Right.ADMIN, handlers::put)
                .putOrPost(paths)
                .body(BodyRule.REQUIRED);
        routes.endpoint(Operation.GET_INDEXED_SCRIPT, Right.MONITOR, handlers::get)
                .get(paths);
        routes.endpoint(Operation.DELETE_INDEXED_SCRIPT, Right.ADMIN, handlers::delete)
                .delete(paths);
    }

    private Reply put(Request request) {
        String language = request.get(LANGUAGE);
        JsonObject body = LenientBodies.object(request);
        Json source = body.has(keyOf(request)) ? Json.of(body.get(keyOf(request))) : body;
        boolean created = find(request) == null;
        JsonObject script = OldScripts.translate(JsonObject.of("lang", language).with("source", source));
        next.serve(stored("PUT", request).withJson(JsonObject.of("script", script)));
        return Reply.of(created ? 201 : 200, identity(request).with("created", created));
    }

    private Reply get(Request request) {
        Json source = find(request);
        JsonObject reply = identity(request).with("lang", request.get(LANGUAGE)).with("found", source != null);
        return source == null ? Reply.of(404, reply) : Reply.ok(reply.with(keyOf(request), source));
    }

    private Reply delete(Request request) {
        int status = next.statusOf(stored("DELETE", request));
        return Reply.of(status, identity(request).with("found", status == 200));
    }

    private @Nullable Json find(Request request) {
        return next.serve(stored("GET", request)).json().object("script").get("source");
    }

    private static RawRequest stored(String method, Request request) {
        return RawRequest.internal(method, List.of("_scripts", request.required(PathParameters.ID)));
    }

    private static JsonObject identity(Request request) {
        return JsonObject.of("_index", ".scripts")
                .with("_type", request.get(LANGUAGE))
                .with("_id", request.required(PathParameters.ID));
    }

    private static String keyOf(Request request) {
        return request.has(LANGUAGE) ? "script" : "template";
    }
}
