package dev.larch.server.api.mapping;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.common.text.Wildcards;
import dev.larch.index.mapping.TypeMapping;
import dev.larch.index.mapping.field.DocumentKey;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.server.api.parameters.IndexParameters;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.api.parameters.StateParameters;
import dev.larch.server.api.parameters.TypeName;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.ParameterGroup;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads and updates mappings. */
public record MappingRoutes(Names names, Indices indices) {
    /** Spelled out, or it would be taken for a document with the id {@code _mapping}. */
    private static final String DEFAULT_TYPE_PATH = "/{index}/_doc/_mapping";

    private static final Parameter<Boolean> WRITE_INDEX_ONLY = Parameter.flag("write_index_only", false);
    private static final ParameterGroup<IndexSelection> TO_CHANGE =
            IndexParameters.selection(IndexOptions.STRICT_EXPAND_OPEN_CLOSED.requiringIndices());

    public void register(Routes routes) {
        routes.endpoint(Operation.PUT_MAPPING, Right.MANAGE, this::put)
                .putOrPost(
                        "/{index}/_mapping", "/{index}/{type}/_mapping", "/{index}/_mapping/{type}", "/_mapping/{type}")
                .putOrPost(
                        "/{index}/_mappings",
                        "/{index}/{type}/_mappings",
                        "/{index}/_mappings/{type}",
                        "/_mappings/{type}")
                .putOrPost(DEFAULT_TYPE_PATH)
                .takes(TO_CHANGE, StateParameters.TIMEOUTS, TypeName.INCLUDED, WRITE_INDEX_ONLY)
                .body(BodyRule.REQUIRED);
        routes.endpoint(Operation.GET_MAPPING, Right.READ, this::get)
                .get(
                        "/_mapping",
                        "/{index}/_mapping",
                        "/_mapping/{type}",
                        "/{index}/_mapping/{type}",
                        "/{index}/{type}/_mapping")
                .get(DEFAULT_TYPE_PATH, "/_mappings", "/{index}/_mappings", "/{index}/_mappings/{type}")
                .takes(IndexParameters.STRICT_EXPAND_OPEN, StateParameters.LOCAL_READ, TypeName.INCLUDED);
        routes.endpoint(Operation.TYPES_EXIST, Right.READ, this::typesExist)
                .head("/{index}/_mapping/{type}")
                .takes(
                        IndexParameters.STRICT_EXPAND_OPEN,
                        StateParameters.LOCAL_READ,
                        TypeName.INCLUDED.inert("The reply has no body."));
    }

    static boolean isTyped(Request request, String api) {
        return TypeName.isIncluded(
                request,
                "Using include_type_name in " + api
                        + " requests is deprecated. The parameter will be removed in the next major version.");
    }

    private static @Nullable String typeOf(Request request) {
        return request.path().endsWith("/_doc/_mapping") ? DocumentKey.DEFAULT_TYPE : request.get(PathParameters.TYPE);
    }

    /** The patterns of the path's {@code type}; all types if it has none. */
    static List<String> typePatterns(Request request) {
        List<String> types = Scalars.splitCommas(Objects.requireNonNullElse(typeOf(request), ""));
        return types.isEmpty() || types.contains("_all") ? List.of("*") : types;
    }

    private Reply put(Request request) {
        boolean typed = isTyped(request, "put mapping");
        String type = typeOf(request);
        JsonObject update = request.json();
        if (!typed && (type != null || (update.size() == 1 && update.has(DocumentKey.DEFAULT_TYPE)))) {
            throw LarchException.illegalArgument("Types cannot be provided in put mapping requests, unless "
                    + "the include_type_name parameter is set to true.");
        }
        if (typed && type == null) {
            throw LarchException.validation("mapping type is missing");
        }
        return Reply.acknowledged(indices.putMapping(
                request.get(TO_CHANGE),
                type == null ? DocumentKey.DEFAULT_TYPE : type,
                update,
                request.get(WRITE_INDEX_ONLY),
                request.get(StateParameters.TIMEOUTS)));
    }

    private Reply get(Request request) {
        boolean typed = isTyped(request, "get mapping");
        if (!typed && typeOf(request) != null) {
            throw LarchException.illegalArgument(
                    "Types cannot be provided in get mapping requests, unless include_type_name is set to true.");
        }
        List<String> patterns = typePatterns(request);
        Set<String> found = new HashSet<>();
        JsonObject.Builder byIndex = JsonObject.builder();
        for (ResolvedIndex index : select(request)) {
            JsonObject types = matching(index.metadata().mappings(), patterns);
            found.addAll(types.keys());
            if (!types.isEmpty() || typeOf(request) == null) {
                byIndex.put(
                        index.name(), JsonObject.of("mappings", typed ? types : withoutTypeName(index.name(), types)));
            }
        }
        List<String> missing = patterns.stream()
                .filter(pattern ->
                        !pattern.equals("*") && found.stream().noneMatch(type -> Wildcards.matches(pattern, type)))
                .sorted()
                .toList();
        if (missing.isEmpty()) {
            return Reply.ok(byIndex.build());
        }
        if (found.isEmpty()) {
            throw ErrorCode.TYPE_MISSING.error("type[" + patterns + "] missing").withIndex("_all", "_na_");
        }
        return Reply.partlyMissing("type", "types", missing, byIndex.build());
    }

    private static JsonObject matching(JsonObject types, List<String> patterns) {
        JsonObject.Builder matching = JsonObject.builder();
        types.forEach(
                (type, mapping) -> matching.putIfPresent(type, Wildcards.matchesAny(patterns, type) ? mapping : null));
        return matching.build();
    }

    private static JsonObject withoutTypeName(String index, JsonObject types) {
        JsonObject merged = JsonObject.EMPTY;
        for (String type : types.without(TypeMapping.TEMPLATE_TYPE).keys()) {
            merged = merged.deepMerge(types.object(type));
        }
        if (types.without(TypeMapping.TEMPLATE_TYPE).size() > 1) {
            RequestScope.warn("index [" + index
                    + "] has several types, which are shown as one; use include_type_name=true to see each");
        }
        return merged;
    }

    private Reply typesExist(Request request) {
        RequestScope.warn("Type exists requests are deprecated, as types have been deprecated.");
        List<ResolvedIndex> selected = select(request);
        boolean exist = !selected.isEmpty()
                && selected.stream()
                        .allMatch(index -> typePatterns(request).stream()
                                .noneMatch(pattern -> matching(index.metadata().mappings(), List.of(pattern))
                                        .isEmpty()));
        return Reply.status(exist ? 200 : 404);
    }

    private List<ResolvedIndex> select(Request request) {
        return names.resolve(request.get(IndexParameters.STRICT_EXPAND_OPEN), IndexAccess.METADATA_READ);
    }
}
