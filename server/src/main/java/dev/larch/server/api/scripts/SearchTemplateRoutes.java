package dev.larch.server.api.scripts;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.json.JsonText;
import dev.larch.node.Node;
import dev.larch.node.scripts.Scripts;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptSource;
import dev.larch.server.api.indices.IndexParams;
import dev.larch.server.api.search.MultiSearchRoutes;
import dev.larch.server.api.search.SearchParams;
import dev.larch.server.api.search.SearchRoutes;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Search templates: rendering one, and searching with what it renders. */
public final class SearchTemplateRoutes {
    private static final List<String> FLAGS = List.of("explain", "profile");

    private final Scripts scripts;

    private SearchTemplateRoutes(Scripts scripts) {
        this.scripts = scripts;
    }

    public static void register(Routes routes, Node node) {
        SearchTemplateRoutes api = new SearchTemplateRoutes(node.scripts());
        SearchRoutes single = new SearchRoutes(node.searches());
        MultiSearchRoutes multiple = new MultiSearchRoutes(node.searches());
        routes.endpoint(Operation.SEARCH_TEMPLATE, Right.READ, request -> single.search(request, api.toSearch(request)))
                .getOrPost("/_search/template", "/{index}/_search/template", "/{index}/{type}/_search/template")
                .params(IndexParams.NAMES)
                .params(SearchParams.OPTIONS)
                .params(SearchParams.REPLY)
                .params(FLAGS)
                .body(BodyRule.REQUIRED)
                .cancellable();
        routes.endpoint(
                        Operation.MULTI_SEARCH_TEMPLATE,
                        Right.READ,
                        request -> multiple.search(request, SearchTemplateRoutes::template, api::toSearch))
                .getOrPost("/_msearch/template", "/{index}/_msearch/template", "/{index}/{type}/_msearch/template")
                .params(MultiSearchRoutes.PARAMETERS)
                .params(IndexParams.NAMES)
                .body(BodyRule.LINES)
                .cancellable();
        routes.endpoint(Operation.RENDER_TEMPLATE, Right.READ, api::renderOnly)
                .getOrPost("/_render/template", "/_render/template/{id}")
                .body(BodyRule.OPTIONAL);
    }

    private Reply renderOnly(Request request) {
        JsonObject body =
                request.has("id") ? request.json().without("source").with("id", request.param("id")) : request.json();
        return Reply.ok(JsonObject.of("template_output", render(body)));
    }

    private JsonObject toSearch(Request request) {
        JsonObject.Builder body = request.json().toBuilder();
        FLAGS.forEach(flag -> body.putIfPresent(flag, request.bool(flag)));
        return toSearch(body.build());
    }

    private JsonObject toSearch(JsonObject body) {
        JsonObject.Builder search = render(body).asObject("the rendered template").toBuilder();
        FLAGS.forEach(flag -> search.putIfPresent(flag, body.get(flag)));
        return search.build();
    }

    private Json render(JsonObject body) {
        return JsonText.parse(String.valueOf(
                scripts.compile(template(body), ScriptContext.TEMPLATE).run(Map.of())));
    }

    private static ScriptSource template(JsonObject body) {
        JsonFields fields = body.fields("search_template");
        FLAGS.forEach(fields::bool);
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
