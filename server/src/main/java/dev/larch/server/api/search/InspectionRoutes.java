package dev.larch.server.api.search;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonWriter;
import dev.larch.index.mapping.field.DocumentKey;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.search.DocumentAddress;
import dev.larch.node.search.QueryInspector;
import dev.larch.node.search.Searches;
import dev.larch.node.search.ShardFailure;
import dev.larch.search.hits.Hit;
import dev.larch.search.request.SearchRequest;
import dev.larch.server.api.parameters.IndexParameters;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.api.parameters.SourceParameters;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code _explain} and {@code _validate/query}. */
public record InspectionRoutes(Searches searches) {
    private static final Parameter<String> TYPE = Parameter.text("type", DocumentKey.DEFAULT_TYPE);
    private static final Parameter<@Nullable String> ROUTING = Parameter.text("routing");
    private static final Parameter<@Nullable String> PARENT = Parameter.text("parent");
    private static final Parameter<Boolean> REWRITE = Parameter.flag("rewrite", false);
    private static final Parameter<Boolean> ALL_SHARDS = Parameter.flag("all_shards", false);
    private static final Parameter<Boolean> EXPLAIN = Parameter.flag("explain", false);

    public void register(Routes routes) {
        routes.endpoint(Operation.EXPLAIN, Right.READ, this::explain)
                .getOrPost("/{index}/_explain/{id}", "/{index}/{type}/{id}/_explain")
                .takes(
                        UriQuery.QUERY,
                        SourceParameters.FILTER,
                        SearchParams.STORED_FIELDS,
                        ROUTING,
                        PARENT,
                        SearchParams.PREFERENCE)
                .body(BodyRule.OPTIONAL);
        routes.endpoint(Operation.VALIDATE_QUERY, Right.READ, this::validate)
                .getOrPost("/_validate/query", "/{index}/_validate/query", "/{index}/{type}/_validate/query")
                .takes(IndexParameters.STRICT_OPEN, UriQuery.QUERY, EXPLAIN, REWRITE, ALL_SHARDS)
                .body(BodyRule.OPTIONAL);
    }

    private Reply explain(Request request) {
        if (request.has(PathParameters.TYPE)) {
            RequestScope.warn("[types removal] Specifying a type in explain requests is deprecated.");
        }
        JsonObject query = SearchRoutes.onlyQuery(request);
        if (query.isEmpty()) {
            throw LarchException.validation("query is missing");
        }
        JsonObject body = SearchParams.withSource(query, request);
        boolean withDocument = body.has("_source") || request.has(SearchParams.STORED_FIELDS);
        DocumentAddress address = new DocumentAddress(
                request.required(PathParameters.INDEX),
                request.get(TYPE),
                request.required(PathParameters.ID),
                request.has(ROUTING) ? request.get(ROUTING) : request.get(PARENT),
                request.get(SearchParams.PREFERENCE));
        SearchRequest search = searches.parse(
                IndexSelection.of(address.index()),
                body.with("stored_fields", request.get(SearchParams.STORED_FIELDS))
                        .with("seq_no_primary_term", true));
        QueryInspector.Explained explained = searches.inspector().explain(address, search);
        Hit document = withDocument ? explained.document() : null;
        return Reply.of(explained.explanation() == null ? 404 : 200, out -> {
            out.beginObject()
                    .field("_index", explained.index())
                    .field("_type", address.type())
                    .field("_id", address.id())
                    .field("matched", explained.matched())
                    .fieldIfPresent("explanation", explained.explanation());
            if (document != null) {
                writeDocument(document, out.beginObject("get"));
                out.endObject();
            }
            out.endObject();
        });
    }

    private static void writeDocument(Hit document, JsonWriter out) {
        out.members(document.metadata()).field("found", true);
        if (document.source() != null) {
            out.rawField("_source", document.source());
        }
        out.fieldIfPresent("fields", document.details().get("fields"));
    }

    private Reply validate(Request request) {
        SearchParams.warnOfTypes(request, "validate query");
        boolean rewrite = request.get(REWRITE);
        boolean allShards = request.get(ALL_SHARDS);
        boolean explain = request.get(EXPLAIN) || rewrite;
        IndexSelection selection = request.get(IndexParameters.STRICT_OPEN);
        SearchRequest search;
        try {
            search = searches.parse(selection, SearchRoutes.onlyQuery(request));
        } catch (LarchException invalid) {
            if (invalid.status() != ErrorCode.PARSING.status()) {
                throw invalid;
            }
            return Reply.ok(JsonObject.builder()
                    .put("valid", false)
                    .putIfPresent("error", explain ? QueryInspector.describe(invalid) : null)
                    .build());
        }
        QueryInspector.Validation validation =
                searches.inspector().validate(selection, request.get(PathParameters.TYPES), search, rewrite, allShards);
        List<QueryInspector.Verdict> verdicts = validation.verdicts();
        List<ShardFailure> failures = validation.failures();
        List<JsonObject> explanations = verdicts.stream()
                .map(verdict -> JsonObject.builder()
                        .put("index", verdict.shard().indexName())
                        .putIfPresent("shard", allShards ? verdict.shard().number() : null)
                        .put("valid", verdict.valid())
                        .put(verdict.valid() ? "explanation" : "error", verdict.text())
                        .build())
                .toList();
        return Reply.ok(out -> out.beginObject()
                .beginObject("_shards")
                .field("total", verdicts.size() + failures.size())
                .field("successful", verdicts.size())
                .field("failed", failures.size())
                .fieldIfPresent("failures", failures.isEmpty() ? null : ShardFailure.describe(failures))
                .endObject()
                .field("valid", verdicts.stream().allMatch(QueryInspector.Verdict::valid))
                .fieldIfPresent("explanations", explain && !explanations.isEmpty() ? explanations : null)
                .endObject());
    }
}
