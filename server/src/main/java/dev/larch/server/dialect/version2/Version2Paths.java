package dev.larch.server.dialect.version2;

import dev.larch.server.rest.RawRequest;
import dev.larch.server.rest.Routes;
import java.util.ArrayList;
import java.util.List;

/** The paths and methods of Elasticsearch 2 that later became others. */
final class Version2Paths {
    private Version2Paths() {}

    static RawRequest rewrite(RawRequest request, Routes routes) {
        List<String> segments = new ArrayList<>(request.segments());
        if (segments.isEmpty()) {
            return request;
        }
        String method = request.method();
        int api = segments.getFirst().startsWith("_") && !segments.getFirst().equals("_all") ? 0 : 1;
        String name = api < segments.size() ? segments.get(api) : "";
        boolean last = api == segments.size() - 1;
        if (name.isEmpty() && method.equals("POST")) {
            return request.withRoute("PUT", segments);
        }
        if (last && (name.equals("_optimize") || name.equals("_forcemerge"))) {
            segments.set(api, "_forcemerge");
            return request.withRoute("POST", segments);
        }
        if (method.equals("HEAD") && api == 1 && last && !name.startsWith("_")) {
            return request.withRoute(method, List.of(segments.getFirst(), "_mapping", name));
        }
        if (method.equals("DELETE")
                && segments.size() > 1
                && segments.size() <= 3
                && segments.getLast().equals("_query")) {
            segments.set(segments.size() - 1, "_delete_by_query");
            return request.withRoute("POST", segments);
        }
        if (method.equals("GET") && name.equals("_aliases")) {
            segments.set(api, "_alias");
            return request.withRoute(method, segments).withParam(Version2Aliases.LIST_ALL_INDICES, "true");
        }
        if (method.equals("GET") && api == 1 && last && name.matches("(_\\w+,)+_\\w+")) {
            return request.withRoute(method, List.of(segments.getFirst())).withParam(Version2Indices.FEATURES, name);
        }
        if (method.equals("PUT")
                && api == 1
                && last
                && routes.find(method, segments) == null
                && !name.startsWith("_")) {
            return request.withRoute("POST", segments);
        }
        return request;
    }
}
