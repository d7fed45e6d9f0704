package dev.larch.server.dialect.v2;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.server.dialect.edge.Translation;
import dev.larch.server.dialect.old.OldScripts;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.InnerRequests;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.RawRequest;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Stored scripts and search templates at the paths that they had in Elasticsearch 2. Their ids are shared. */
final class RemovedScriptRoutes {
    private static final String MUSTACHE = "mustache";

    private final InnerRequests inner;

    private RemovedScriptRoutes(InnerRequests inner) {
        this.inner = inner;
    }

    static void register(Routes routes, InnerRequests inner) {
        RemovedScriptRoutes handlers = new RemovedScriptRoutes(inner);
        String[] paths = {"/_scripts/{lang}/{id}", "/_search/template/{id}"};
        routes.endpoint(Operation.PUT_INDEXED_SCRIPT, Right.ADMIN, handlers::put)
                .putOrPost(paths)
                .body(BodyRule.REQUIRED);
        routes.endpoint(Operation.GET_INDEXED_SCRIPT, Right.MONITOR, handlers::get)
                .get(paths);
        routes.endpoint(Operation.DELETE_INDEXED_SCRIPT, Right.ADMIN, handlers::delete)
                .delete(paths);
    }

    /** A template stood under {@code template} or {@code inline}, or was named there by its id. */
    static JsonObject templateRequest(JsonObject body) {
        JsonEdit request = JsonEdit.of(body).rename("inline", "source");
        Json template = request.take("template");
        if (template instanceof JsonObject object && object.size() == 1 && object.has("id")) {
            return request.put("id", object.get("id")).done();
        }
        if (template instanceof JsonString(String name) && !name.contains("{")) {
            throw LarchException.notImplemented("a template in a file, such as [" + name + "],");
        }
        return request.put("source", template).done();
    }

    private Reply put(Request request) {
        String language = request.param("lang", MUSTACHE);
        JsonObject body = new Translation(request).json();
        Json source = body.has(keyOf(request)) ? Json.of(body.get(keyOf(request))) : body;
        boolean created = find(request) == null;
        JsonObject script = OldScripts.translate(JsonObject.of("lang", language).with("source", source));
        inner.serve(stored("PUT", request).withJson(JsonObject.of("script", script)));
        return Reply.of(created ? 201 : 200, identity(request).with("created", created));
    }

    private Reply get(Request request) {
        Json source = find(request);
        JsonObject reply =
                identity(request).with("lang", request.param("lang", MUSTACHE)).with("found", source != null);
        return source == null ? Reply.of(404, reply) : Reply.ok(reply.with(keyOf(request), source));
    }

    private Reply delete(Request request) {
        int status = inner.statusOf(stored("DELETE", request));
        return Reply.of(status, identity(request).with("found", status == 200));
    }

    private @Nullable Json find(Request request) {
        return inner.serve(stored("GET", request)).json().object("script").get("source");
    }

    private static RawRequest stored(String method, Request request) {
        return RawRequest.internal(method, List.of("_scripts", request.required("id")));
    }

    private static JsonObject identity(Request request) {
        return JsonObject.of("_index", ".scripts")
                .with("_type", request.param("lang", MUSTACHE))
                .with("_id", request.required("id"));
    }

    private static String keyOf(Request request) {
        return request.has("lang") ? "script" : "template";
    }
}
