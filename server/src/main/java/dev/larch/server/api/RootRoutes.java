package dev.larch.server.api;

import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Versions;
import dev.larch.node.Node;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import org.apache.lucene.util.Version;

/** What clients ask first, to learn whom they are talking to. */
final class RootRoutes {
    private final Node node;

    private RootRoutes(Node node) {
        this.node = node;
    }

    static void register(Routes routes, Node node) {
        RootRoutes root = new RootRoutes(node);
        UnimplementedRoutes.register(routes);
        routes.endpoint(Operation.ROOT, Right.ANY, root::info).get("/").head("/");
        routes.endpoint(Operation.LICENSE, Right.ANY, root::license)
                .get("/_license", "/_xpack/license")
                .params("local", "accept_enterprise");
        routes.endpoint(Operation.FEATURES, Right.ANY, root::features)
                .get("/_xpack")
                .params("categories", "accept_enterprise");
    }

    private Reply info(Request request) {
        JsonObject version = JsonObject.builder()
                .put("number", Versions.API)
                // The official clients of 7.14 and later accept no other flavor.
                .put("build_flavor", "default")
                .put("build_type", "tar")
                .put("build_hash", "larch-" + Versions.LARCH)
                .put("build_date", "unknown")
                .put("build_snapshot", false)
                .put("lucene_version", Version.LATEST.toString())
                .put("minimum_wire_compatibility_version", Versions.API)
                .put("minimum_index_compatibility_version", Versions.API)
                .build();
        return Reply.ok(JsonObject.builder()
                .put("name", node.core().cluster().localNode().name())
                .put("cluster_name", node.core().cluster().name())
                .put("cluster_uuid", node.core().state().clusterUuid())
                .put("version", version)
                .put("tagline", "You Know, for Search")
                .put("larch", JsonObject.of("name", "Larch").with("version", Versions.LARCH))
                .build());
    }

    private Reply license(Request request) {
        return Reply.ok(JsonObject.of(
                "license",
                licenseTerms().with("issued_to", node.core().cluster().name())));
    }

    /** Shippers ask which commercial features to use. There are none, and the two they look for say so by name. */
    private Reply features(Request request) {
        JsonObject absent = JsonObject.of("available", false).with("enabled", false);
        return Reply.ok(JsonObject.builder()
                .put("build", JsonObject.of("hash", "larch-" + Versions.LARCH).with("date", "unknown"))
                .put("license", licenseTerms())
                .put("features", JsonObject.of("ilm", absent).with("monitoring", absent))
                .put("tagline", "Larch has no commercial features")
                .build());
    }

    /** "oss" is the name that shippers know for an Apache-licensed server. */
    private JsonObject licenseTerms() {
        return JsonObject.builder()
                .put("uid", node.core().state().clusterUuid())
                .put("type", "oss")
                .put("mode", "oss")
                .put("status", "active")
                .build();
    }
}
