package dev.larch.server.api.ingest;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.node.ingest.Ingest;
import dev.larch.node.ingest.patterns.GrokPatterns;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.api.parameters.StateParameters;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.InertParameter;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.List;
import java.util.Map;

/** The API of ingest pipelines. */
public record IngestRoutes(Ingest ingest) {
    private static final String PIPELINE = "/_ingest/pipeline/{id}";
    private static final Parameter<List<String>> IDS = Parameter.list("id");
    private static final Parameter<Boolean> VERBOSE = Parameter.flag("verbose", false);
    private static final InertParameter SORTED = InertParameter.of("s", "The patterns are always sorted by name.");

    public void register(Routes routes) {
        routes.endpoint(Operation.PUT_PIPELINE, Right.ADMIN, this::put)
                .put(PIPELINE)
                .takes(StateParameters.TIMEOUTS)
                .body(BodyRule.REQUIRED);
        routes.endpoint(Operation.GET_PIPELINE, Right.MONITOR, this::get)
                .get("/_ingest/pipeline", PIPELINE)
                .takes(StateParameters.INERT_MASTER_TIMEOUT);
        routes.endpoint(Operation.DELETE_PIPELINE, Right.ADMIN, this::delete)
                .delete(PIPELINE)
                .takes(StateParameters.TIMEOUTS);
        routes.endpoint(Operation.SIMULATE_PIPELINE, Right.ADMIN, this::simulate)
                .getOrPost("/_ingest/pipeline/_simulate", PIPELINE + "/_simulate")
                .takes(VERBOSE)
                .body(BodyRule.REQUIRED)
                .cancellable();
        routes.endpoint(
                        Operation.GROK_PATTERNS,
                        Right.MONITOR,
                        _ -> Reply.ok(JsonObject.of("patterns", GrokPatterns.builtIn())))
                .get("/_ingest/processor/grok")
                .takes(SORTED);
    }

    private Reply put(Request request) {
        return Reply.acknowledged(ingest.put(
                request.required(PathParameters.ID),
                request.json(),
                request.get(StateParameters.MASTER_TIMEOUT),
                request.get(StateParameters.TIMEOUT)));
    }

    private Reply get(Request request) {
        Map<String, JsonObject> found = ingest.definitions(request.get(IDS));
        return Reply.of(found.isEmpty() ? 404 : 200, Json.of(found));
    }

    private Reply delete(Request request) {
        return Reply.acknowledged(ingest.delete(
                request.required(PathParameters.ID),
                request.get(StateParameters.MASTER_TIMEOUT),
                request.get(StateParameters.TIMEOUT)));
    }

    private Reply simulate(Request request) {
        return Reply.ok(ingest.simulate(request.get(PathParameters.ID), request.json(), request.get(VERBOSE)));
    }
}
