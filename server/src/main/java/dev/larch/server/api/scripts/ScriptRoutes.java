package dev.larch.server.api.scripts;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.Names;
import dev.larch.node.scripts.ScriptTrial;
import dev.larch.node.scripts.Scripts;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptSource;
import dev.larch.script.painless.PainlessReference;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.api.parameters.StateParameters;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The API that stores scripts, tries them out, and says what they may use. */
public record ScriptRoutes(Scripts scripts, Names names, Indices indices, ThreadPools pools, Clock clock) {
    private static final String STORED = "/_scripts/{id}";
    private static final Parameter<@Nullable String> CONTEXT = Parameter.text("context");

    public void register(Routes routes) {
        routes.endpoint(Operation.PUT_SCRIPT, Right.ADMIN, this::put)
                .putOrPost(STORED, STORED + "/{context}")
                .takes(StateParameters.TIMEOUTS, CONTEXT)
                .body(BodyRule.REQUIRED);
        routes.endpoint(Operation.GET_SCRIPT, Right.MONITOR, this::get)
                .get(STORED)
                .takes(StateParameters.INERT_MASTER_TIMEOUT);
        routes.endpoint(Operation.DELETE_SCRIPT, Right.ADMIN, this::delete)
                .delete(STORED)
                .takes(StateParameters.TIMEOUTS);
        routes.endpoint(Operation.EXECUTE_SCRIPT, Right.READ, this::execute)
                .getOrPost("/_scripts/painless/_execute")
                .body(BodyRule.REQUIRED)
                .cancellable();
        routes.endpoint(Operation.PAINLESS_CONTEXT, Right.ANY, this::painlessContext)
                .get("/_scripts/painless/_context")
                .takes(CONTEXT);
        routes.endpoint(Operation.SCRIPT_CONTEXTS, Right.ANY, this::contexts).get("/_script_context");
        routes.endpoint(Operation.SCRIPT_LANGUAGES, Right.ANY, this::languages).get("/_script_language");
    }

    private Reply put(Request request) {
        JsonFields body = request.json().fields("stored script");
        JsonObject definition = body.required("script").asObject("script");
        body.finish();
        if (!definition.has("lang")) {
            throw LarchException.illegalArgument("must specify lang for stored script");
        }
        ScriptSource script = ScriptSource.parse(definition);
        if (script.source() == null || script.source().isEmpty()) {
            throw LarchException.illegalArgument("must specify source for stored script");
        }
        String context = request.get(CONTEXT);
        ChangeTimeouts timeouts = request.get(StateParameters.TIMEOUTS);
        return Reply.acknowledged(scripts.store(
                request.required(PathParameters.ID),
                script.withParams(JsonObject.EMPTY),
                context == null ? null : ScriptContext.named(context),
                timeouts.master(),
                timeouts.acknowledge()));
    }

    private Reply get(Request request) {
        String id = request.required(PathParameters.ID);
        ScriptSource script = scripts.stored(id);
        JsonObject reply = JsonObject.of("_id", id).with("found", script != null);
        return script == null ? Reply.of(404, reply) : Reply.ok(reply.with("script", script.toJson()));
    }

    private Reply delete(Request request) {
        ChangeTimeouts timeouts = request.get(StateParameters.TIMEOUTS);
        return Reply.acknowledged(
                scripts.delete(request.required(PathParameters.ID), timeouts.master(), timeouts.acknowledge()));
    }

    private Reply execute(Request request) {
        JsonFields body = request.json().fields("painless_execute_request");
        ScriptSource script = ScriptSource.parse(body.required("script"));
        ScriptContext context = ScriptContext.named(body.string("context", ScriptContext.PAINLESS_TEST.contextName()));
        JsonFields setup = body.objectOrEmpty("context_setup").fields("context_setup");
        body.finish();
        if (script.id() != null) {
            throw LarchException.validation("only inline scripts are supported");
        }
        Supplier<JsonObject> work = switch (context) {
            case PAINLESS_TEST ->
                () -> JsonObject.of(
                        "result",
                        String.valueOf(scripts.compile(script, context).run(Map.of())));
            case FILTER, SCORE -> {
                ScriptTrial trial = trial(setup);
                yield () -> JsonObject.of("result", trial.run(script, context));
            }
            default ->
                throw LarchException.illegalArgument("unsupported script context name [" + context.contextName() + "]");
        };
        return Reply.ok(pools.call(Pool.SEARCH, work));
    }

    private ScriptTrial trial(JsonFields setup) {
        String index = setup.string("index");
        JsonObject document = setup.object("document");
        Json query = setup.get("query");
        setup.finish();
        if (index == null || document == null) {
            throw LarchException.validation(
                    (index == null ? "index" : "document") + " is a required parameter for current context");
        }
        IndexSchema schema = indices.schemaOf(names.resolveForRead(index).metadata());
        return new ScriptTrial(scripts, schema, document, query, clock.millis());
    }

    private Reply painlessContext(Request request) {
        String context = request.get(CONTEXT);
        return Reply.ok(
                context == null
                        ? JsonObject.of("contexts", contextNames(_ -> true))
                        : PainlessReference.api(ScriptContext.named(context)));
    }

    private Reply contexts(Request request) {
        return Reply.ok(JsonObject.of(
                "contexts",
                scripts.allowedContexts().stream()
                        .map(PainlessReference::signature)
                        .toList()));
    }

    private Reply languages(Request request) {
        Predicate<ScriptContext> isTemplate = context -> context == ScriptContext.TEMPLATE;
        List<JsonObject> languages = List.of(
                JsonObject.of("language", ScriptSource.MUSTACHE).with("contexts", contextNames(isTemplate)),
                JsonObject.of("language", ScriptSource.PAINLESS).with("contexts", contextNames(isTemplate.negate())));
        return Reply.ok(JsonObject.of("types_allowed", scripts.allowedTypes()).with("language_contexts", languages));
    }

    private List<String> contextNames(Predicate<ScriptContext> wanted) {
        return scripts.allowedContexts().stream()
                .filter(wanted)
                .map(ScriptContext::contextName)
                .toList();
    }
}
