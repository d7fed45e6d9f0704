package dev.larch.server.dialect.step;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.ContentFormat;
import dev.larch.common.json.JsonObject;
import dev.larch.server.rest.Conventions;
import dev.larch.server.rest.Endpoint;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A routed request on its way through the steps of a dialect to its handler. A change does nothing if what it changes is
 * absent. The body is parsed by the first step that asks for it, and goes from step to step as a tree.
 */
public final class Translation {
    private final List<Step> steps;
    private final RequestScope client = RequestScope.current();
    private Request request;
    private int nextStep;
    private boolean ignoresUnknownParameters;

    /** The body as a step has left it. At most one is set. */
    private @Nullable JsonObject tree;

    private @Nullable List<SearchLines> searches;
    private boolean bodyIsStale;

    Translation(Request request, List<Step> steps) {
        this.request = request;
        this.steps = steps;
    }

    /** The request with all changes so far. */
    public Request request() {
        if (bodyIsStale && tree != null) {
            request = request.with(request.raw().withJson(tree));
        } else if (bodyIsStale && searches != null) {
            StringBuilder lines = new StringBuilder();
            searches.forEach(search -> lines.append(search.header())
                    .append('\n')
                    .append(search.body())
                    .append('\n'));
            byte[] body = lines.toString().getBytes(StandardCharsets.UTF_8);
            request = request.with(request.raw().withBody(ContentFormat.JSON.mediaType(), body));
        }
        bodyIsStale = false;
        return request;
    }

    public Operation operation() {
        return endpoint().operation();
    }

    /** The names in the query string. */
    public List<String> given() {
        return List.copyOf(request.raw().query().keySet());
    }

    /** Whether the query string or a placeholder of the path gives the parameter. */
    public boolean has(String parameter) {
        return request.raw().query().containsKey(parameter) || hasInPath(parameter);
    }

    public boolean hasInPath(String placeholder) {
        return request.route().segments().contains("{" + placeholder + "}");
    }

    public boolean takes(String parameter) {
        return endpoint().parameters().contains(parameter);
    }

    public Translation set(String parameter, @Nullable String value) {
        request = request.with(request.raw().withParam(parameter, value));
        return this;
    }

    /** Sets a parameter that the endpoint takes and the client has left out. */
    public Translation byDefault(String parameter, String value) {
        return takes(parameter) && !has(parameter) ? set(parameter, value) : this;
    }

    public @Nullable String take(String parameter) {
        String value = request.raw().query().get(parameter);
        if (value != null) {
            set(parameter, null);
        }
        return value;
    }

    public Translation rename(String from, String to) {
        String value = take(from);
        return value == null ? this : set(to, value);
    }

    public Translation change(String parameter, UnaryOperator<String> change) {
        String value = request.raw().query().get(parameter);
        return value == null ? this : set(parameter, change.apply(value));
    }

    /** A parameter that is still unknown after the last step is dropped with a warning, and not refused. */
    public void ignoreUnknownParameters() {
        ignoresUnknownParameters = true;
    }

    /** The body as an object, read by {@link LenientBodies}. */
    public JsonObject json() {
        return tree != null ? tree : LenientBodies.object(request());
    }

    public Translation body(JsonObject body) {
        tree = body;
        searches = null;
        bodyIsStale = true;
        return this;
    }

    public Translation changeBody(UnaryOperator<JsonObject> change) {
        return tree != null || request.hasBody() ? body(change.apply(json())) : this;
    }

    /** Leaves a body that is not strictly well-formed for the handler to judge. */
    public Translation changeWellFormedBody(UnaryOperator<JsonObject> change) {
        try {
            tree = tree == null && request.hasBody() ? request.json() : tree;
        } catch (LarchException _) {
            return this;
        }
        return changeBody(change);
    }

    /** Changes each search of a multi-search, in order. Lines that do not pair up are left for the handler to refuse. */
    public Translation changeSearches(UnaryOperator<SearchLines> change) {
        List<SearchLines> given = searches != null ? searches : LenientBodies.searches(request());
        if (given != null) {
            searches = given.stream().map(change).toList();
            tree = null;
            bodyIsStale = true;
        }
        return this;
    }

    /** Changes the searches that the handler renders from templates, after the changes of earlier steps. */
    public Translation changeRenderedSearches(UnaryOperator<JsonObject> change) {
        UnaryOperator<JsonObject> earlier = request.conventions().renderedSearch();
        return changeConventions(spoken -> spoken.withRenderedSearch(search -> change.apply(earlier.apply(search))));
    }

    public Translation changeConventions(UnaryOperator<Conventions> change) {
        request = request.withConventions(change.apply(request.conventions()));
        return this;
    }

    /** Reaches the client even where a step hides the warnings of the versions after it. */
    public void warn(String message) {
        client.run(() -> RequestScope.warn(message));
    }

    /** Hands the request to the next step, or after the last one to its handler. A step may do that once. */
    public Reply serve() {
        assert nextStep <= steps.size() : operation() + " was served twice";
        int position = nextStep++;
        if (position < steps.size()) {
            Step step = steps.get(position);
            return step.around(this, step.treatment(operation()));
        }
        if (ignoresUnknownParameters) {
            dropUnknownParameters();
        }
        return endpoint().serve(request());
    }

    /** Serves the request, and changes a reply that is no error. */
    public Reply serve(UnaryOperator<JsonObject> changeReply) {
        return serve().reshape(json -> json.has("error") && json.has("status") ? json : changeReply.apply(json));
    }

    /** Serves a request for the root, and has it name this version. */
    public Reply serveAsVersion(String number) {
        return serve(root -> root.deepMerge(JsonObject.of("version", JsonObject.of("number", number))));
    }

    private void dropUnknownParameters() {
        for (String name : given()) {
            if (!endpoint().accepts(name)) {
                take(name);
                warn("the parameter [" + name + "] has no effect");
            }
        }
    }

    private Endpoint endpoint() {
        return request.route().endpoint();
    }
}
