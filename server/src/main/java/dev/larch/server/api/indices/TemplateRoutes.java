package dev.larch.server.api.indices;

import dev.larch.cluster.state.Section;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Wildcards;
import dev.larch.node.templates.ComponentTemplate;
import dev.larch.node.templates.ComposableTemplate;
import dev.larch.node.templates.IndexDefinition;
import dev.larch.node.templates.LegacyTemplate;
import dev.larch.node.templates.Template;
import dev.larch.node.templates.TemplateChanges;
import dev.larch.node.templates.TemplateKind;
import dev.larch.node.templates.TemplateSimulation;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.api.parameters.ReplyParameters;
import dev.larch.server.api.parameters.StateParameters;
import dev.larch.server.api.parameters.TypeName;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Declaration;
import dev.larch.server.rest.InertParameter;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Legacy, composable and component templates. */
public record TemplateRoutes(TemplateChanges templates) {
    private static final Parameter<Boolean> CREATE = Parameter.flag("create", false);
    private static final Parameter<@Nullable Integer> ORDER = Parameter.integer("order");
    private static final Parameter<List<String>> INDEX_PATTERNS = Parameter.list("index_patterns");
    private static final InertParameter CAUSE =
            InertParameter.of("cause", "Larch does not record why a template was changed.");
    private static final Declaration OF_LEGACY_PUT =
            Declaration.all(TypeName.INCLUDED, ORDER, INDEX_PATTERNS, ReplyParameters.INERT_FLAT_SETTINGS);

    private record Operations(Operation put, Operation get, Operation delete) {}

    public void register(Routes routes) {
        registerKind(
                routes,
                TemplateKind.LEGACY,
                "/_template",
                new Operations(
                        Operation.PUT_LEGACY_TEMPLATE, Operation.GET_LEGACY_TEMPLATE, Operation.DELETE_LEGACY_TEMPLATE),
                this::putLegacy,
                this::getLegacy);
        registerKind(
                routes,
                TemplateKind.COMPOSABLE,
                "/_index_template",
                new Operations(
                        Operation.PUT_INDEX_TEMPLATE, Operation.GET_INDEX_TEMPLATE, Operation.DELETE_INDEX_TEMPLATE),
                request -> put(request, ComposableTemplate.parse(request.json())),
                request -> list(
                        request,
                        TemplateKind.COMPOSABLE,
                        ComposableTemplate.SECTION,
                        "index_template",
                        template -> template.toJson(request.get(ReplyParameters.FLAT_SETTINGS))));
        registerKind(
                routes,
                TemplateKind.COMPONENT,
                "/_component_template",
                new Operations(
                        Operation.PUT_COMPONENT_TEMPLATE,
                        Operation.GET_COMPONENT_TEMPLATE,
                        Operation.DELETE_COMPONENT_TEMPLATE),
                request -> put(request, ComponentTemplate.parse(request.json())),
                request -> list(
                        request,
                        TemplateKind.COMPONENT,
                        ComponentTemplate.SECTION,
                        "component_template",
                        template -> template.toJson(request.get(ReplyParameters.FLAT_SETTINGS))));
        routes.endpoint(
                        Operation.SIMULATE_INDEX,
                        Right.ADMIN,
                        request -> Reply.ok(describe(
                                templates.simulateIndex(request.required(PathParameters.NAME), proposed(request)))))
                .post("/_index_template/_simulate_index/{name}")
                .takes(
                        CREATE.inert("The proposed template is tried under a name of its own, so it replaces none."),
                        CAUSE,
                        StateParameters.INERT_MASTER_TIMEOUT)
                .body(BodyRule.OPTIONAL);
        routes.endpoint(
                        Operation.SIMULATE_TEMPLATE,
                        Right.ADMIN,
                        request -> Reply.ok(describe(templates.simulateTemplate(
                                request.get(PathParameters.NAME), proposed(request), request.get(CREATE)))))
                .post("/_index_template/_simulate", "/_index_template/_simulate/{name}")
                .takes(CREATE, CAUSE, StateParameters.INERT_MASTER_TIMEOUT)
                .body(BodyRule.OPTIONAL);
    }

    private void registerKind(
            Routes routes,
            TemplateKind kind,
            String path,
            Operations operations,
            Function<Request, Reply> put,
            Function<Request, Reply> get) {
        String named = path + "/{name}";
        boolean legacy = kind == TemplateKind.LEGACY;
        routes.endpoint(operations.put(), Right.ADMIN, put)
                .putOrPost(named)
                .takes(StateParameters.TIMEOUTS, CREATE, CAUSE)
                .takes(legacy ? OF_LEGACY_PUT : Declaration.all())
                .body(BodyRule.REQUIRED);
        routes.endpoint(operations.get(), Right.ADMIN, get)
                .get(path, named)
                .head(named)
                .takes(StateParameters.LOCAL_READ, ReplyParameters.FLAT_SETTINGS)
                .takes(legacy ? TypeName.INCLUDED : Declaration.all());
        routes.endpoint(
                        operations.delete(),
                        Right.ADMIN,
                        request -> Reply.acknowledged(templates.delete(
                                kind, request.required(PathParameters.NAME), request.get(StateParameters.TIMEOUTS))))
                .delete(named)
                .takes(StateParameters.TIMEOUTS);
    }

    private Reply putLegacy(Request request) {
        boolean typed = TypeName.isIncluded(
                request,
                "Specifying include_type_name in put index template requests is deprecated. The parameter will be removed in the next major version.");
        JsonObject body = JsonObject.builder()
                .putIfPresent("order", request.get(ORDER))
                .put("index_patterns", request.get(INDEX_PATTERNS))
                .putAll(request.json())
                .build();
        return put(request, LegacyTemplate.parse(body, typed));
    }

    private Reply put(Request request, Template template) {
        return Reply.acknowledged(templates.put(
                request.required(PathParameters.NAME),
                template,
                request.get(CREATE),
                request.get(StateParameters.TIMEOUTS)));
    }

    private Reply getLegacy(Request request) {
        boolean typed = TypeName.isIncluded(
                request, "Specifying include_type_name in get index template requests is deprecated.");
        Map<String, JsonObject> found = new TreeMap<>();
        templates
                .find(LegacyTemplate.SECTION, request.get(PathParameters.NAMES))
                .forEach((name, template) ->
                        found.put(name, template.toJson(typed, request.get(ReplyParameters.FLAT_SETTINGS))));
        return Reply.of(found.isEmpty() && request.has(PathParameters.NAME) ? 404 : 200, Json.of(found));
    }

    private <T extends Template> Reply list(
            Request request, TemplateKind kind, Section<T> section, String key, Function<T, JsonObject> print) {
        String name = request.get(PathParameters.NAME);
        Map<String, T> found = templates.find(section, request.get(PathParameters.NAMES));
        if (found.isEmpty() && name != null && !Wildcards.isPattern(name)) {
            throw ErrorCode.RESOURCE_NOT_FOUND.error(kind.label() + " matching [" + name + "] not found");
        }
        List<JsonObject> entries = new ArrayList<>();
        found.forEach(
                (each, template) -> entries.add(JsonObject.of("name", each).with(key, print.apply(template))));
        return Reply.of(found.isEmpty() && name != null ? 404 : 200, JsonObject.of(key + "s", entries));
    }

    private static @Nullable ComposableTemplate proposed(Request request) {
        return request.hasBody() ? ComposableTemplate.parse(request.json()) : null;
    }

    private static JsonObject describe(@Nullable TemplateSimulation simulation) {
        if (simulation == null) {
            return JsonObject.EMPTY;
        }
        IndexDefinition definition = simulation.definition();
        JsonObject template = definition.toJson(false, false);
        List<JsonObject> overlapping = simulation.overlapping().stream()
                .map(other -> JsonObject.of("name", other.name()).with("index_patterns", other.patterns()))
                .toList();
        return JsonObject.of("template", definition.mappings().isEmpty() ? template.without("mappings") : template)
                .with("overlapping", overlapping);
    }
}
