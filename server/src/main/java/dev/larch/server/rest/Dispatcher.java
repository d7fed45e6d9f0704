package dev.larch.server.rest;

import dev.larch.common.concurrent.Caller;
import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.RequestMemory;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.node.monitoring.requests.RequestMeter;
import dev.larch.node.tasks.RunningTask;
import dev.larch.node.tasks.TaskRegistry;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tools.jackson.core.JacksonException;

/** Takes a request from the event loop to its handler's thread, runs it as a task, and renders the reply there. */
public final class Dispatcher {
    private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);

    private final Routes routes;
    private final ThreadPools pools;
    private final TaskRegistry tasks;
    private final Gate gate;
    private final boolean singleNode;
    private final RequestMeter meter;
    private final HeapPolicy heap;

    /** Results and replies count towards {@code requests}; {@code bodies} counts the bodies that are being served. */
    public Dispatcher(
            Routes routes,
            ThreadPools pools,
            TaskRegistry tasks,
            Gate gate,
            boolean singleNode,
            RequestMeter meter,
            MemoryBreaker requests,
            MemoryBreaker bodies) {
        this.meter = meter;
        this.heap = new HeapPolicy(requests, bodies);
        this.routes = routes;
        this.pools = pools;
        this.tasks = tasks;
        this.gate = gate;
        this.singleNode = singleNode;
    }

    /** One request and the way back to its client. */
    public interface Exchange {
        /** Undoes the transfer's compression, if any; called on the handler's thread. */
        RawRequest decode(RawRequest request);

        /** Called exactly once, on any thread. */
        void answer(RenderedReply reply);

        /** Is cancelled when the client goes away. */
        Cancellation disconnect();
    }

    /** To be called for each reply, also for one to a request that was refused before it came here. */
    public void countReply(int status) {
        meter.countReply(status);
    }

    /** Returns at once and never throws. */
    public void dispatch(RawRequest received, Dialect dialect, Exchange exchange) {
        try {
            long start = System.nanoTime();
            RawRequest request = dialect.beforeRouting(received);
            ReplyRenderer renderer = ReplyRenderer.of(request);
            Routes.Route route = dialect.route(request, routes);
            if (route == null) {
                exchange.answer(renderer.render(unrouted(request), Set.of()));
                return;
            }
            pools.executor(singleNode ? route.endpoint().pool() : Pool.VIRTUAL).execute(() -> {
                RenderedReply reply = run(request, route, dialect, renderer, exchange);
                meter.time(route.endpoint().action(), System.nanoTime() - start);
                exchange.answer(reply);
            });
        } catch (RuntimeException failure) {
            exchange.answer(ReplyRenderer.renderPlain(Reply.error(failure)));
        }
    }

    private RenderedReply run(
            RawRequest raw, Routes.Route route, Dialect dialect, ReplyRenderer renderer, Exchange exchange) {
        Endpoint endpoint = route.endpoint();
        Set<String> warnings = Set.of();
        try {
            Caller caller = new Caller(null, raw.headers().get("x-opaque-id"), gate.authenticate(raw, endpoint));
            gate.authorize(caller.user(), endpoint);
            RequestScope fresh = new RequestScope(caller);
            RequestScope scope = endpoint.stopsOnDisconnect() ? fresh.child(caller, exchange.disconnect()) : fresh;
            warnings = scope.warnings();
            if (raw.body().length > 0) {
                MediaTypes.formatOfBody(raw.contentType());
            }
            RunningTask.Spec spec = RunningTask.Spec.transport(endpoint.action(), endpoint.isCancellable());
            try (RunningTask task = tasks.start(spec, scope);
                    RequestMemory memory = heap.newAccount()) {
                Request request = new Request(exchange.decode(raw), route, task);
                return task.scope().call(() -> {
                    Reply reply = heap.serve(endpoint, request.raw(), memory, () -> dialect.serve(request));
                    return memory.call(() -> renderer.render(reply, scope.warnings()));
                });
            }
        } catch (RuntimeException | Error failure) {
            return renderer.render(failed(raw, failure), warnings);
        }
    }

    private static Reply failed(RawRequest request, Throwable failure) {
        LarchException error = switch (failure) {
            case StackOverflowError _ -> LarchException.illegalArgument("the request is nested too deeply");
            case OutOfMemoryError _ -> ErrorCode.CIRCUIT_BREAKING.error("the node has too little heap for the request");
            case JacksonException malformed -> JsonText.malformed(malformed);
            default -> LarchException.from(failure);
        };
        if (error.status() == 500 && !error.is(ErrorCode.TIMEOUT)) {
            LOG.warn("{} {} failed", request.method(), request.path(), failure);
        }
        Reply reply = Reply.error(error);
        if (error.status() == 401) {
            reply = reply.header("WWW-Authenticate", "Basic realm=\"larch\", charset=\"UTF-8\"");
        }
        if (request.query().getOrDefault("error_trace", "false").equals("false")) {
            return reply;
        }
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        return reply.reshape(body -> body.deepMerge(JsonObject.of("error", JsonObject.of("stack_trace", trace))));
    }

    private Reply unrouted(RawRequest request) {
        List<String> allowed = routes.methods(request.segments());
        String call = "for uri [" + request.path() + "] and method [" + request.method() + "]";
        if (allowed.isEmpty()) {
            return Reply.of(400, JsonObject.of("error", "no handler found " + call));
        }
        JsonObject refusal = JsonObject.of("error", "Incorrect HTTP method " + call + ", allowed: " + allowed);
        Reply reply =
                request.method().equals("OPTIONS") ? Reply.status(200) : Reply.of(405, refusal.with("status", 405));
        return reply.header("Allow", String.join(",", allowed));
    }
}
