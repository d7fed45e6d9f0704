package dev.larch.server.api;

import dev.larch.cluster.service.ClusterService;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Versions;
import dev.larch.server.api.parameters.StateParameters;
import dev.larch.server.rest.InertParameter;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import org.apache.lucene.util.Version;

/** What clients ask first, to learn whom they are talking to. */
record RootRoutes(ClusterService service, String clusterName) {
    private static final InertParameter ACCEPT_ENTERPRISE =
            InertParameter.of("accept_enterprise", "The type of the licence is always `oss`.");
    private static final InertParameter CATEGORIES =
            InertParameter.of("categories", "The reply is short, and always has every category.");

    void register(Routes routes) {
        routes.endpoint(Operation.ROOT, Right.ANY, this::info).get("/").head("/");
        routes.endpoint(Operation.LICENSE, Right.ANY, this::license)
                .get("/_license", "/_xpack/license")
                .takes(StateParameters.INERT_LOCAL, ACCEPT_ENTERPRISE);
        routes.endpoint(Operation.FEATURES, Right.ANY, this::features)
                .get("/_xpack")
                .takes(CATEGORIES, ACCEPT_ENTERPRISE);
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
                .put("name", service.localNode().name())
                .put("cluster_name", clusterName)
                .put("cluster_uuid", service.state().clusterUuid())
                .put("version", version)
                .put("tagline", "You Know, for Search")
                .put("larch", JsonObject.of("name", "Larch").with("version", Versions.LARCH))
                .build());
    }

    private Reply license(Request request) {
        return Reply.ok(JsonObject.of("license", licenseTerms().with("issued_to", clusterName)));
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
                .put("uid", service.state().clusterUuid())
                .put("type", "oss")
                .put("mode", "oss")
                .put("status", "active")
                .build();
    }
}
