package dev.larch.server.api.mapping;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.report.FieldCapabilities;
import dev.larch.node.Node;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.search.SearchOptions;
import dev.larch.node.search.SearchResponse;
import dev.larch.node.search.Searches;
import dev.larch.server.api.indices.IndexParams;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.List;

/** Tells, across indices, which type each field has and whether it can be searched and aggregated. */
final class FieldCapabilityRoutes {
    private final Node node;

    private FieldCapabilityRoutes(Node node) {
        this.node = node;
    }

    static void register(Routes routes, Node node) {
        routes.endpoint(Operation.FIELD_CAPABILITIES, Right.READ, new FieldCapabilityRoutes(node)::get)
                .getOrPost("/_field_caps", "/{index}/_field_caps")
                .params(IndexParams.NAMES)
                .params("fields", "include_unmapped")
                .body(BodyRule.OPTIONAL);
    }

    private Reply get(Request request) {
        JsonFields body = request.json().fields("field_caps_request");
        JsonObject filter = body.object("index_filter");
        body.finish();
        List<String> patterns = request.list("fields");
        if (patterns.isEmpty()) {
            throw LarchException.illegalArgument("specified fields can't be null or empty");
        }
        FieldCapabilities capabilities = new FieldCapabilities(patterns);
        IndexSelection selection = IndexParams.selection(request, IndexOptions.STRICT_EXPAND_OPEN);
        for (ResolvedIndex index : node.indices().resolve(selection, IndexAccess.METADATA_READ)) {
            if (filter == null || hasMatch(index, filter)) {
                capabilities.add(
                        index.name(), node.indices().schemaOf(index.metadata()).mapping());
            }
        }
        return Reply.ok(capabilities.toJson(request.bool("include_unmapped", false)));
    }

    private boolean hasMatch(ResolvedIndex index, JsonObject filter) {
        IndexSelection selection = IndexSelection.of(index.name());
        JsonObject search = JsonObject.builder()
                .put("query", filter)
                .put("size", 1)
                .put("terminate_after", 1)
                .put("_source", false)
                .build();
        Searches searches = node.searches();
        SearchResponse response = searches.search(selection, searches.parse(selection, search), SearchOptions.DEFAULT);
        return !response.hits().hits().isEmpty();
    }
}
