package dev.larch.server.api.scripts;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.json.JsonText;
import dev.larch.node.scripts.Scripts;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptSource;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.api.search.MultiSearchRoutes;
import dev.larch.server.api.search.SearchRoutes;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Declaration;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Search templates: rendering one, and searching with what it renders. */
public record SearchTemplateRoutes(Scripts scripts, SearchRoutes single, MultiSearchRoutes multiple) {
    /** Each is also a key of the body, and is passed on to the search. */
    private static final List<Parameter<?>> FLAGS = List.of(Parameter.flag("explain"), Parameter.flag("profile"));

    public void register(Routes routes) {
        routes.endpoint(Operation.SEARCH_TEMPLATE, Right.READ, request -> single.search(request, toSearch(request)))
                .getOrPost("/_search/template", "/{index}/_search/template", "/{index}/{type}/_search/template")
                .takes(SearchRoutes.PARAMETERS, Declaration.all(FLAGS))
                .body(BodyRule.REQUIRED)
                .cancellable();
        routes.endpoint(
                        Operation.MULTI_SEARCH_TEMPLATE,
                        Right.READ,
                        request -> multiple.search(
                                request, SearchTemplateRoutes::template, body -> toSearch(body, request)))
                .getOrPost("/_msearch/template", "/{index}/_msearch/template", "/{index}/{type}/_msearch/template")
                .takes(MultiSearchRoutes.PARAMETERS)
                .body(BodyRule.LINES)
                .cancellable();
        routes.endpoint(Operation.RENDER_TEMPLATE, Right.READ, this::renderOnly)
                .getOrPost("/_render/template", "/_render/template/{id}")
                .body(BodyRule.OPTIONAL);
    }

    private Reply renderOnly(Request request) {
        JsonObject body = request.has(PathParameters.ID)
                ? request.json().without("source").with("id", request.get(PathParameters.ID))
                : request.json();
        return Reply.ok(JsonObject.of("template_output", render(body)));
    }

    private JsonObject toSearch(Request request) {
        JsonObject.Builder body = request.json().toBuilder();
        FLAGS.forEach(flag -> body.putIfPresent(flag.name(), request.get(flag)));
        return toSearch(body.build(), request);
    }

    private JsonObject toSearch(JsonObject body, Request request) {
        JsonObject.Builder search = render(body).asObject("the rendered template").toBuilder();
        FLAGS.forEach(flag -> search.putIfPresent(flag.name(), body.get(flag.name())));
        return request.conventions().renderedSearch().apply(search.build());
    }

    private Json render(JsonObject body) {
        return JsonText.parse(String.valueOf(
                scripts.compile(template(body), ScriptContext.TEMPLATE).run(Map.of())));
    }

    private static ScriptSource template(JsonObject body) {
        JsonFields fields = body.fields("search_template");
        FLAGS.forEach(flag -> fields.bool(flag.name()));
        if (Stream.of("source", "inline", "id")
                .map(fields::get)
                .allMatch(text -> text == null || text.equals(new JsonString("")))) {
            throw LarchException.validation("template is missing");
        }
        ScriptSource template = ScriptSource.read(fields, ScriptSource.MUSTACHE);
        fields.finish();
        return template;
    }
}
