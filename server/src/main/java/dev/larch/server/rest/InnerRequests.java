package dev.larch.server.rest;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.ContentFormat;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.node.tasks.RunningTask;
import dev.larch.node.tasks.TaskRegistry;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes requests of the node's own API on the current thread, as the current caller and as children of its task. */
public final class InnerRequests {
    private final Routes routes;
    private final TaskRegistry tasks;
    private final Gate gate;
    private final Dialect dialect;

    public InnerRequests(Routes routes, TaskRegistry tasks, Gate gate) {
        this(routes, tasks, gate, Dialect.NATIVE);
    }

    private InnerRequests(Routes routes, TaskRegistry tasks, Gate gate, Dialect dialect) {
        this.dialect = dialect;
        this.routes = routes;
        this.tasks = tasks;
        this.gate = gate;
    }

    /** Makes the same requests in another dialect than 7.10's. */
    public InnerRequests speaking(Dialect other) {
        return new InnerRequests(routes, tasks, gate, other);
    }

    /** An array as the body is sent one element to a line. */
    public JsonObject call(String method, String target, @Nullable Json body) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (Json line : body == null ? List.<Json>of() : body.asList()) {
            bytes.writeBytes(JsonText.bytes(line));
            bytes.write('\n');
        }
        // A target is read as bytes off the wire, one to a character.
        String wireTarget = new String(target.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
        RawRequest request = RawRequest.of(method, wireTarget, _ -> null, new byte[0]);
        Reply reply = serve(request.withBody(ContentFormat.JSON.mediaType(), bytes.toByteArray()));
        JsonObject json = reply.json();
        if (reply.status() >= 400) {
            throw ErrorCode.STATUS
                    .error(method + " " + target + " gave " + json)
                    .withStatus(reply.status());
        }
        return json;
    }

    /** Serves a request for its status alone. A 404 is not thrown. */
    public int statusOf(RawRequest request) {
        try {
            return serve(request).status();
        } catch (LarchException failure) {
            if (failure.status() != 404) {
                throw failure;
            }
            return failure.status();
        }
    }

    public Reply serve(RawRequest given) {
        RawRequest request = dialect.beforeRouting(given);
        Routes.Route route = dialect.route(request, routes);
        if (route == null) {
            throw LarchException.illegalArgument(
                    "no handler found for uri [" + request.path() + "] and method [" + request.method() + "]");
        }
        RequestScope scope = RequestScope.current();
        gate.authorize(scope.caller().user(), route.endpoint());
        try (RunningTask task =
                tasks.start(RunningTask.Spec.transport(route.endpoint().action(), false), scope)) {
            return task.scope().call(() -> dialect.serve(new Request(request, route, task)));
        }
    }
}
