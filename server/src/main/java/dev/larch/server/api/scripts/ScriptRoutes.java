package dev.larch.server.api.scripts;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.node.Node;
import dev.larch.node.scripts.ScriptTrial;
import dev.larch.node.scripts.Scripts;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptSource;
import dev.larch.script.painless.PainlessReference;
import dev.larch.server.api.indices.IndexParams;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The API that stores scripts, tries them out, and says what they may use. */
public final class ScriptRoutes {
    private static final String STORED = "/_scripts/{id}";

    private final Node node;
    private final Scripts scripts;

    private ScriptRoutes(Node node) {
        this.node = node;
        this.scripts = node.scripts();
    }

    public static void register(Routes routes, Node node) {
        SearchTemplateRoutes.register(routes, node);
        ScriptRoutes api = new ScriptRoutes(node);
        routes.endpoint(Operation.PUT_SCRIPT, Right.ADMIN, api::put)
                .putOrPost(STORED, STORED + "/{context}")
                .params(IndexParams.TIMEOUTS)
                .params("context")
                .body(BodyRule.REQUIRED);
        routes.endpoint(Operation.GET_SCRIPT, Right.MONITOR, api::get)
                .get(STORED)
                .params("master_timeout");
        routes.endpoint(Operation.DELETE_SCRIPT, Right.ADMIN, api::delete)
                .delete(STORED)
                .params(IndexParams.TIMEOUTS);
        routes.endpoint(Operation.EXECUTE_SCRIPT, Right.READ, api::execute)
                .getOrPost("/_scripts/painless/_execute")
                .body(BodyRule.REQUIRED)
                .cancellable();
        routes.endpoint(Operation.PAINLESS_CONTEXT, Right.ANY, api::painlessContext)
                .get("/_scripts/painless/_context")
                .params("context");
        routes.endpoint(Operation.SCRIPT_CONTEXTS, Right.ANY, api::contexts).get("/_script_context");
        routes.endpoint(Operation.SCRIPT_LANGUAGES, Right.ANY, api::languages).get("/_script_language");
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
        String context = request.param("context");
        ChangeTimeouts timeouts = IndexParams.timeouts(request);
        return Reply.acknowledged(scripts.store(
                request.required("id"),
                script.withParams(JsonObject.EMPTY),
                context == null ? null : ScriptContext.named(context),
                timeouts.master(),
                timeouts.acknowledge()));
    }

    private Reply get(Request request) {
        String id = request.required("id");
        ScriptSource script = scripts.stored(id);
        JsonObject reply = JsonObject.of("_id", id).with("found", script != null);
        return script == null ? Reply.of(404, reply) : Reply.ok(reply.with("script", script.toJson()));
    }

    private Reply delete(Request request) {
        ChangeTimeouts timeouts = IndexParams.timeouts(request);
        return Reply.acknowledged(scripts.delete(request.required("id"), timeouts.master(), timeouts.acknowledge()));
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
        return Reply.ok(node.core().pools().call(Pool.SEARCH, work));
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
        IndexSchema schema =
                node.indices().schemaOf(node.indices().resolveForRead(index).metadata());
        return new ScriptTrial(
                scripts, schema, document, query, node.core().clock().millis());
    }

    private Reply painlessContext(Request request) {
        String context = request.param("context");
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
