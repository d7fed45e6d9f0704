package dev.larch.server.api.search;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonWriter;
import dev.larch.index.mapping.field.DocumentKey;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.search.DocumentAddress;
import dev.larch.node.search.QueryInspector;
import dev.larch.node.search.Searches;
import dev.larch.node.search.ShardFailure;
import dev.larch.search.hits.Hit;
import dev.larch.search.request.SearchRequest;
import dev.larch.server.api.indices.IndexParams;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.List;

/** {@code _explain} and {@code _validate/query}. */
final class InspectionRoutes {
    private final Searches searches;

    private InspectionRoutes(Searches searches) {
        this.searches = searches;
    }

    static void register(Routes routes, Searches searches) {
        InspectionRoutes handlers = new InspectionRoutes(searches);
        routes.endpoint(Operation.EXPLAIN, Right.READ, handlers::explain)
                .getOrPost("/{index}/_explain/{id}", "/{index}/{type}/{id}/_explain")
                .params(UriQuery.NAMES)
                .params(SearchParams.SOURCE)
                .params("stored_fields", "routing", "parent", "preference")
                .body(BodyRule.OPTIONAL);
        routes.endpoint(Operation.VALIDATE_QUERY, Right.READ, handlers::validate)
                .getOrPost("/_validate/query", "/{index}/_validate/query", "/{index}/{type}/_validate/query")
                .params(IndexParams.NAMES)
                .params(UriQuery.NAMES)
                .params("explain", "rewrite", "all_shards")
                .body(BodyRule.OPTIONAL);
    }

    private Reply explain(Request request) {
        if (request.has("type")) {
            RequestScope.warn("[types removal] Specifying a type in explain requests is deprecated.");
        }
        JsonObject query = SearchRoutes.onlyQuery(request);
        if (query.isEmpty()) {
            throw LarchException.validation("query is missing");
        }
        JsonObject body = SearchParams.withSource(query, request);
        boolean withDocument = body.has("_source") || request.has("stored_fields");
        DocumentAddress address = new DocumentAddress(
                request.required("index"),
                request.param("type", DocumentKey.DEFAULT_TYPE),
                request.required("id"),
                request.has("routing") ? request.param("routing") : request.param("parent"),
                request.param("preference"));
        SearchRequest search = searches.parse(
                IndexSelection.of(address.index()),
                body.with("stored_fields", request.list("stored_fields")).with("seq_no_primary_term", true));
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
        boolean rewrite = request.bool("rewrite", false);
        boolean allShards = request.bool("all_shards", false);
        boolean explain = request.bool("explain", false) || rewrite;
        IndexSelection selection = IndexParams.selection(request, IndexOptions.STRICT_OPEN);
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
                searches.inspector().validate(selection, request.list("type"), search, rewrite, allShards);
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
