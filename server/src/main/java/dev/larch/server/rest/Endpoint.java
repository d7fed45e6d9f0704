package dev.larch.server.rest;

import dev.larch.common.concurrent.Pool;
import java.util.Arrays;
import java.util.Collection;
import java.util.Set;
import java.util.function.Function;

/** One operation of the API: where it is, what it takes, who may call it, and the method that serves it. */
public final class Endpoint {

    private static final Set<String> BODY_IN_QUERY = Set.of("source", "source_content_type");

    private final Routes routes;
    private final Operation operation;
    private final String action;
    private final Right right;
    private final Function<Request, Reply> handler;
    private final DeclaredParameters parameters = new DeclaredParameters();
    private BodyRule body = BodyRule.NONE;
    private Pool pool = Pool.VIRTUAL;
    private boolean cancellable;

    Endpoint(Routes routes, Operation operation, String action, Right right, Function<Request, Reply> handler) {
        this.routes = routes;
        this.operation = operation;
        this.action = action;
        this.right = right;
        this.handler = handler;
        this.cancellable = stopsOnDisconnect();
    }

    public Endpoint get(String... paths) {
        return at("GET", paths);
    }

    public Endpoint post(String... paths) {
        return at("POST", paths);
    }

    public Endpoint put(String... paths) {
        return at("PUT", paths);
    }

    public Endpoint delete(String... paths) {
        return at("DELETE", paths);
    }

    /** The reply's body is dropped, so a handler of GET can serve HEAD too. */
    public Endpoint head(String... paths) {
        return at("HEAD", paths);
    }

    public Endpoint getOrPost(String... paths) {
        return get(paths).post(paths);
    }

    public Endpoint putOrPost(String... paths) {
        return put(paths).post(paths);
    }

    /**
     * Declares the query parameters of a built-in endpoint. A request with any other is refused before the handler runs.
     * The handler must read each one that is not inert, and can read no other.
     */
    public Endpoint takes(Declaration... declarations) {
        for (Declaration declaration : declarations) {
            parameters.add(declaration);
        }
        return this;
    }

    /** Declares the query parameters of a plugin's endpoint. A request with any other is refused before the handler runs. */
    public Endpoint params(String... names) {
        return params(Arrays.asList(names));
    }

    public Endpoint params(Collection<String> names) {
        names.forEach(parameters::addQueryParameter);
        return this;
    }

    public Endpoint body(BodyRule rule) {
        body = rule;
        return this;
    }

    /**
     * On a single node, runs the handler on this pool and so saves two thread hops. Only for handlers that do not wait
     * for other threads of that pool.
     */
    public Endpoint onPool(Pool handlerPool) {
        pool = handlerPool;
        return this;
    }

    /** Lets the task API cancel the request; the handler polls the cancellation of its scope. */
    public Endpoint cancellable() {
        cancellable = true;
        return this;
    }

    private Endpoint at(String method, String... paths) {
        for (String path : paths) {
            routes.add(method, path, this).placeholders().forEach(parameters::addPlaceholder);
        }
        return this;
    }

    public Operation operation() {
        return operation;
    }

    /** The name that its requests have as tasks. */
    public String action() {
        return action;
    }

    public Right right() {
        return right;
    }

    public Set<String> parameters() {
        return parameters.accepted();
    }

    DeclaredParameters declared() {
        return parameters;
    }

    /** Whether a request may have the parameter: a declared one, or one that all endpoints take. */
    public boolean accepts(String parameter) {
        return parameters.accepted().contains(parameter)
                || DeclaredParameters.COMMON.contains(parameter)
                || (body != BodyRule.NONE && BODY_IN_QUERY.contains(parameter));
    }

    public BodyRule bodyRule() {
        return body;
    }

    Pool pool() {
        return pool;
    }

    boolean isCancellable() {
        return cancellable;
    }

    boolean stopsOnDisconnect() {
        return operation.has(Operation.Trait.STOPS_WITH_CLIENT);
    }

    /** Checks the request against what the endpoint takes, and runs the handler. */
    public Reply serve(Request request) {
        RequestChecks.check(this, request);
        return handler.apply(request);
    }
}
