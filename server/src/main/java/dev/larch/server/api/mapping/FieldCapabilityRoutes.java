package dev.larch.server.api.mapping;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.report.FieldCapabilities;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.search.SearchOptions;
import dev.larch.node.search.SearchResponse;
import dev.larch.node.search.Searches;
import dev.larch.server.api.parameters.IndexParameters;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.List;

/** Tells, across indices, which type each field has and whether it can be searched and aggregated. */
public record FieldCapabilityRoutes(Names names, Indices indices, Searches searches) {
    private static final Parameter<List<String>> FIELDS = Parameter.list("fields");
    private static final Parameter<Boolean> INCLUDE_UNMAPPED = Parameter.flag("include_unmapped", false);

    public void register(Routes routes) {
        routes.endpoint(Operation.FIELD_CAPABILITIES, Right.READ, this::get)
                .getOrPost("/_field_caps", "/{index}/_field_caps")
                .takes(IndexParameters.STRICT_EXPAND_OPEN, FIELDS, INCLUDE_UNMAPPED)
                .body(BodyRule.OPTIONAL);
    }

    private Reply get(Request request) {
        JsonFields body = request.json().fields("field_caps_request");
        JsonObject filter = body.object("index_filter");
        body.finish();
        List<String> patterns = request.get(FIELDS);
        if (patterns.isEmpty()) {
            throw LarchException.illegalArgument("specified fields can't be null or empty");
        }
        FieldCapabilities capabilities = new FieldCapabilities(patterns);
        IndexSelection selection = request.get(IndexParameters.STRICT_EXPAND_OPEN);
        for (ResolvedIndex index : names.resolve(selection, IndexAccess.METADATA_READ)) {
            if (filter == null || hasMatch(index, filter)) {
                capabilities.add(
                        index.name(), indices.schemaOf(index.metadata()).mapping());
            }
        }
        return Reply.ok(capabilities.toJson(request.get(INCLUDE_UNMAPPED)));
    }

    private boolean hasMatch(ResolvedIndex index, JsonObject filter) {
        IndexSelection selection = IndexSelection.of(index.name());
        JsonObject search = JsonObject.builder()
                .put("query", filter)
                .put("size", 1)
                .put("terminate_after", 1)
                .put("_source", false)
                .build();

        SearchResponse response = searches.search(selection, searches.parse(selection, search), SearchOptions.DEFAULT);
        return !response.hits().hits().isEmpty();
    }
}
