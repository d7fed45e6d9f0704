package dev.larch.server.rest;

import org.jspecify.annotations.Nullable;

/** A version of the API. It rewrites requests into the one form that handlers know, and their replies back. */
public interface Dialect {
    /** The form that handlers know. */
    Dialect NATIVE = new Dialect() {};

    /** Runs before routing, on the event loop, so it must be cheap: it may change the path or the content type. */
    default RawRequest beforeRouting(RawRequest request) {
        return request;
    }

    /** The route for an endpoint that only this dialect has; it is asked before the shared table. */
    default Routes.@Nullable Route ownRoute(RawRequest request) {
        return null;
    }

    /** Takes a request that has been through {@link #beforeRouting}. */
    default Routes.@Nullable Route route(RawRequest request, Routes shared) {
        Routes.Route own = ownRoute(request);
        return own != null ? own : shared.find(request.method(), request.segments());
    }

    /** Serves a routed request, usually by rewriting it, calling {@link Endpoint#serve} and reshaping the reply. */
    default Reply serve(Request request) {
        return request.route().endpoint().serve(request);
    }
}
