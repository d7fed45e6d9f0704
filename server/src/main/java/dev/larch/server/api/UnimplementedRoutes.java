package dev.larch.server.api;

import dev.larch.common.error.LarchException;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.InertParameter;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.List;
import java.util.Map;

/** APIs that Elasticsearch has and Larch lacks. Without these routes they would be taken for the names of indices or types. */
final class UnimplementedRoutes {
    private static final Map<String, List<String>> PATHS = Map.of(
            "reloading secure settings (there is no keystore)",
            List.of("/_nodes/reload_secure_settings", "/_nodes/{nodes}/reload_secure_settings"),
            "ranking evaluation",
            List.of("/_rank_eval", "/{target}/_rank_eval"),
            "a point in time (use a scroll)",
            List.of("/_pit", "/{target}/_pit"),
            "asynchronous search",
            List.of("/_async_search", "/_async_search/{id}", "/{target}/_async_search"),
            "vector search",
            List.of("/{target}/_knn_search"),
            "SQL",
            List.of("/_sql", "/_sql/{step}"),
            "a data stream",
            List.of("/_data_stream", "/_data_stream/{name}"),
            "index lifecycle management",
            List.of("/_ilm/{part}", "/_ilm/policy/{name}", "/{target}/_ilm/{step}"),
            "the security API (use 'larch user')",
            List.of("/_security/{part}", "/_security/{part}/{name}"));

    /** Declared so that the refusal names the API, and not this parameter. */
    private static final InertParameter KEEP_ALIVE = InertParameter.of("keep_alive", "The API is not implemented.");

    private UnimplementedRoutes() {}

    static void register(Routes routes) {
        PATHS.forEach((feature, paths) -> {
            String[] all = paths.toArray(String[]::new);
            routes.endpoint(Operation.UNIMPLEMENTED, Right.ANY, _ -> {
                        throw LarchException.notImplemented(feature);
                    })
                    .getOrPost(all)
                    .put(all)
                    .delete(all)
                    .takes(KEEP_ALIVE)
                    .body(BodyRule.OPTIONAL);
        });
    }
}
