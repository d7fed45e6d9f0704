package dev.larch.server.api.ingest;

import dev.larch.cluster.service.ClusterService;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.node.Node;
import dev.larch.node.ingest.Ingest;
import dev.larch.node.ingest.patterns.GrokPatterns;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.Map;

/** The API of ingest pipelines. */
public final class IngestRoutes {
    private static final String PIPELINE = "/_ingest/pipeline/{id}";

    private final Ingest ingest;

    private IngestRoutes(Ingest ingest) {
        this.ingest = ingest;
    }

    public static void register(Routes routes, Node node) {
        IngestRoutes api = new IngestRoutes(node.ingest());
        routes.endpoint(Operation.PUT_PIPELINE, Right.ADMIN, api::put)
                .put(PIPELINE)
                .params("timeout", "master_timeout")
                .body(BodyRule.REQUIRED);
        routes.endpoint(Operation.GET_PIPELINE, Right.MONITOR, api::get)
                .get("/_ingest/pipeline", PIPELINE)
                .params("master_timeout");
        routes.endpoint(Operation.DELETE_PIPELINE, Right.ADMIN, api::delete)
                .delete(PIPELINE)
                .params("timeout", "master_timeout");
        routes.endpoint(Operation.SIMULATE_PIPELINE, Right.ADMIN, api::simulate)
                .getOrPost("/_ingest/pipeline/_simulate", PIPELINE + "/_simulate")
                .params("verbose")
                .body(BodyRule.REQUIRED)
                .cancellable();
        routes.endpoint(
                        Operation.GROK_PATTERNS,
                        Right.MONITOR,
                        _ -> Reply.ok(JsonObject.of("patterns", GrokPatterns.builtIn())))
                .get("/_ingest/processor/grok")
                .params("s");
    }

    private Reply put(Request request) {
        return Reply.acknowledged(ingest.put(
                request.required("id"),
                request.json(),
                request.duration("master_timeout", ClusterService.DEFAULT_TIMEOUT),
                request.duration("timeout", ClusterService.DEFAULT_TIMEOUT)));
    }

    private Reply get(Request request) {
        Map<String, JsonObject> found = ingest.definitions(request.list("id"));
        return Reply.of(found.isEmpty() ? 404 : 200, Json.of(found));
    }

    private Reply delete(Request request) {
        return Reply.acknowledged(ingest.delete(
                request.required("id"),
                request.duration("master_timeout", ClusterService.DEFAULT_TIMEOUT),
                request.duration("timeout", ClusterService.DEFAULT_TIMEOUT)));
    }

    private Reply simulate(Request request) {
        return Reply.ok(ingest.simulate(request.param("id"), request.json(), request.bool("verbose", false)));
    }
}
