package dev.larch.server.dialect.edge;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.json.ContentFormat;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A routed request on its way from a dialect to its handler. Every step does nothing if what it changes is absent. */
public final class Translation {
    private Request request;

    public Translation(Request request) {
        this.request = request;
    }

    public Request request() {
        return request;
    }

    public String action() {
        return request.route().endpoint().action();
    }

    public boolean takes(String parameter) {
        return request.route().endpoint().parameters().contains(parameter);
    }

    public Translation set(String parameter, @Nullable String value) {
        request = request.with(request.raw().withParam(parameter, value));
        return this;
    }

    /** Sets a parameter that the endpoint takes and the client has left out. */
    public Translation byDefault(String parameter, String value) {
        return takes(parameter) && !request.has(parameter) ? set(parameter, value) : this;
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

    /** The body as an object, read as leniently as old versions did: keys need no quotes and may repeat. */
    public JsonObject json() {
        boolean plain = request.hasBody() && request.bodyFormat() == ContentFormat.JSON;
        return plain ? parseLeniently(request.body()) : request.json();
    }

    public Translation body(JsonObject body) {
        request = request.with(request.raw().withJson(body));
        return this;
    }

    public Translation changeBody(UnaryOperator<JsonObject> change) {
        return request.hasBody() ? body(change.apply(json())) : this;
    }

    /** Changes a body of header lines, each followed by a search. An empty line is an empty header. */
    public Translation changePairs(Function<List<JsonObject>, List<JsonObject>> change) {
        List<String> lines = new String(request.body(), StandardCharsets.UTF_8)
                .stripTrailing()
                .lines()
                .toList();
        // A blank first line is either a header or just a line break before the first header.
        int first = lines.size() % 2 == 1 && lines.getFirst().isBlank() ? 1 : 0;
        if (!request.hasBody() || (lines.size() - first) % 2 == 1) {
            return this;
        }
        StringBuilder changed = new StringBuilder();
        for (int index = first; index < lines.size(); index += 2) {
            List<JsonObject> pair = lines.subList(index, index + 2).stream()
                    .map(line -> parseLeniently(line.getBytes(StandardCharsets.UTF_8)))
                    .toList();
            change.apply(pair).forEach(line -> changed.append(line).append('\n'));
        }
        byte[] body = changed.toString().getBytes(StandardCharsets.UTF_8);
        request = request.with(request.raw().withBody(ContentFormat.JSON.mediaType(), body));
        return this;
    }

    public Reply serve() {
        return request.route().endpoint().serve(request);
    }

    /** Serves the request, and changes a reply that is no error. */
    public Reply serve(UnaryOperator<JsonObject> changeReply) {
        Reply reply = serve();
        return reply.reshape(json -> json.has("error") && json.has("status") ? json : changeReply.apply(json));
    }

    /** Serves the request without the warnings of 7.10, which speak of what an older version still had. */
    public static Reply quietly(Supplier<Reply> handler) {
        RequestScope scope = RequestScope.current();
        return new RequestScope(scope.caller())
                .child(scope.caller(), scope.cancellation())
                .call(handler);
    }

    /** The root's reply with the version that a dialect speaks. */
    public static JsonObject withVersion(JsonObject root, String version) {
        return root.deepMerge(JsonObject.of("version", JsonObject.of("number", version)));
    }

    private static JsonObject parseLeniently(byte[] bytes) {
        boolean blank = new String(bytes, StandardCharsets.ISO_8859_1).isBlank();
        return blank ? JsonObject.EMPTY : JsonText.parseLenient(bytes).asObject("request body");
    }
}
