package dev.larch.server.api.mapping;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Wildcards;
import dev.larch.index.mapping.Mapping;
import dev.larch.index.mapping.report.FieldListing;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.server.api.parameters.IndexParameters;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.api.parameters.ReplyParameters;
import dev.larch.server.api.parameters.StateParameters;
import dev.larch.server.api.parameters.TypeName;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.List;

/** Shows the mappings of single fields. */
public record FieldMappingRoutes(Names names, Indices indices) {
    private static final Parameter<List<String>> FIELDS = Parameter.list("fields");

    public void register(Routes routes) {
        routes.endpoint(Operation.GET_FIELD_MAPPING, Right.READ, this::get)
                .get("/_mapping/field/{fields}", "/{index}/_mapping/field/{fields}", "/_mapping/{type}/field/{fields}")
                .get("/{index}/_mapping/{type}/field/{fields}", "/{index}/{type}/_mapping/field/{fields}")
                .takes(
                        IndexParameters.STRICT_EXPAND_OPEN,
                        TypeName.INCLUDED,
                        ReplyParameters.INCLUDE_DEFAULTS,
                        StateParameters.INERT_LOCAL);
    }

    private Reply get(Request request) {
        boolean typed = MappingRoutes.isTyped(request, "get field mapping");
        if (!typed && request.has(PathParameters.TYPE)) {
            throw LarchException.illegalArgument("Types cannot be specified unless include_type_name is set to true.");
        }
        if (request.has(StateParameters.INERT_LOCAL)) {
            RequestScope.warn("Use [local] in get field mapping requests is deprecated. "
                    + "The parameter will be removed in the next major version");
        }
        List<ResolvedIndex> selected =
                names.resolve(request.get(IndexParameters.STRICT_EXPAND_OPEN), IndexAccess.METADATA_READ);
        JsonObject.Builder byIndex = JsonObject.builder();
        int typesFound = 0;
        int fieldsFound = 0;
        for (ResolvedIndex index : selected) {
            Mapping mapping = indices.schemaOf(index.metadata()).mapping();
            JsonObject.Builder shown = JsonObject.builder();
            for (String type : mapping.typeNames()) {
                if (Wildcards.matchesAny(MappingRoutes.typePatterns(request), type)) {
                    JsonObject fields = FieldListing.of(
                            mapping, type, request.get(FIELDS), request.get(ReplyParameters.INCLUDE_DEFAULTS));
                    typesFound++;
                    fieldsFound += fields.size();
                    shown.putAll(typed && !fields.isEmpty() ? JsonObject.of(type, fields) : fields);
                }
            }
            byIndex.put(index.name(), JsonObject.of("mappings", shown.build()));
        }
        if (typesFound == 0 && request.has(PathParameters.TYPE)) {
            return Reply.of(404, JsonObject.EMPTY);
        }
        boolean oneMissingField =
                selected.size() == 1 && request.get(PathParameters.TYPES).size() == 1 && fieldsFound == 0;
        return Reply.ok(oneMissingField ? JsonObject.EMPTY : byIndex.build());
    }
}
