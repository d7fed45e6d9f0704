package dev.larch.server.api;

import dev.larch.node.Node;
import dev.larch.server.rest.Routes;

/** The whole API. */
public final class AllRoutes {
    private AllRoutes() {}

    public static Routes of(Node node) {
        Routes routes = new Routes();
        RootRoutes.register(routes, node);
        return routes;
    }
}
