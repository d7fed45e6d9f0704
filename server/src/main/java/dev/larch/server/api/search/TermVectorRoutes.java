package dev.larch.server.api.search;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.field.DocumentKey;
import dev.larch.index.shard.entry.VersionType;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.node.search.DocumentAddress;
import dev.larch.node.search.SearchResponse;
import dev.larch.node.search.Searches;
import dev.larch.node.search.TermVectorLookups;
import dev.larch.search.termvectors.TermVectorOptions;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** {@code _termvectors} and {@code _mtermvectors}. */
final class TermVectorRoutes {
    private static final List<String> FLAGS =
            List.of("offsets", "positions", "payloads", "field_statistics", "term_statistics", "realtime");
    private static final List<String> TEXTS = List.of("routing", "parent", "preference", "version", "version_type");

    private final TermVectorLookups lookups;

    private TermVectorRoutes(TermVectorLookups lookups) {
        this.lookups = lookups;
    }

    static void register(Routes routes, Searches searches) {
        TermVectorRoutes handlers = new TermVectorRoutes(searches.termVectors());
        routes.endpoint(Operation.TERM_VECTORS, Right.READ, handlers::one)
                .getOrPost(
                        "/{index}/_termvectors",
                        "/{index}/_termvectors/{id}",
                        "/{index}/{type}/_termvectors",
                        "/{index}/{type}/{id}/_termvectors")
                .params(FLAGS)
                .params(TEXTS)
                .params("fields")
                .body(BodyRule.OPTIONAL);
        routes.endpoint(Operation.MULTI_TERM_VECTORS, Right.READ, handlers::many)
                .getOrPost("/_mtermvectors", "/{index}/_mtermvectors", "/{index}/{type}/_mtermvectors")
                .params(FLAGS)
                .params(TEXTS)
                .params("fields", "ids")
                .body(BodyRule.OPTIONAL);
    }

    private Reply one(Request request) {
        JsonObject spec =
                request.json().toBuilder().putAll(fromParameters(request)).build();
        warnOfTypes(spec, "term vector");
        return Reply.ok(answer(lookup(spec)));
    }

    private Reply many(Request request) {
        JsonFields body = request.json().fields("mtermvectors");
        JsonObject shared = fromParameters(request).toBuilder()
                .putAll(body.objectOrEmpty("parameters"))
                .build();
        List<JsonObject> specs = new ArrayList<>();
        for (Json document : body.list("docs")) {
            specs.add(shared.toBuilder().putAll(document.asObject("docs")).build());
        }
        Stream.concat(body.strings("ids").stream(), request.list("ids").stream())
                .forEach(id -> specs.add(shared.with("_id", id)));
        body.finish();
        if (specs.isEmpty()) {
            throw LarchException.validation("multi term vectors: no documents requested");
        }
        specs.forEach(spec -> warnOfTypes(spec, "multi term vector"));
        List<TermVectorLookups.Lookup> wanted =
                specs.stream().map(TermVectorRoutes::lookup).toList();
        return Reply.ok(
                JsonObject.of("docs", wanted.stream().map(this::answerOrError).toList()));
    }

    private static void warnOfTypes(JsonObject spec, String kind) {
        if (spec.has("_type")) {
            RequestScope.warn("[types removal] Specifying types in " + kind + " requests is deprecated.");
        }
    }

    private static JsonObject fromParameters(Request request) {
        JsonObject.Builder spec = JsonObject.builder()
                .putIfPresent("_index", request.param("index"))
                .putIfPresent("_type", request.param("type"))
                .putIfPresent("_id", request.param("id"))
                .putIfPresent("fields", request.has("fields") ? request.list("fields") : null);
        FLAGS.forEach(name -> spec.putIfPresent(name, request.bool(name)));
        TEXTS.forEach(name -> spec.putIfPresent(name, request.param(name)));
        return spec.build();
    }

    private static TermVectorLookups.Lookup lookup(JsonObject spec) {
        JsonFields fields = spec.fields("termvectors");
        String index = fields.string("_index");
        String id = fields.string("_id");
        JsonObject artificial = fields.object("doc");
        String routing = fields.string("routing");
        String parent = fields.string("parent");
        if (index == null || (id == null && artificial == null)) {
            throw LarchException.validation(index == null ? "index is missing" : "id or doc is missing");
        }
        if (id != null && artificial != null) {
            throw ErrorCode.PARSE.error(
                    "failed to parse term vectors request. either [id] or [doc] can be specified, but not both!");
        }
        TermVectorLookups.Lookup lookup = new TermVectorLookups.Lookup(
                new DocumentAddress(
                        index,
                        fields.string("_type", DocumentKey.DEFAULT_TYPE),
                        Objects.requireNonNullElse(id, ""),
                        routing == null ? parent : routing,
                        fields.string("preference")),
                artificial,
                TermVectorOptions.parse(fields),
                fields.bool("realtime", true),
                WriteCondition.version(
                        VersionType.parse(fields.string("version_type", "internal")),
                        fields.longValue("version", WriteCondition.ANY_VERSION)));
        fields.finish(
                key -> ErrorCode.PARSE.error("failed to parse term vectors request. unknown field [" + key + "]"));
        return lookup;
    }

    private JsonObject answerOrError(TermVectorLookups.Lookup lookup) {
        RequestScope.current().cancellation().throwIfCancelled();
        try {
            return answer(lookup);
        } catch (LarchException failure) {
            return identify(lookup.address().index(), lookup)
                    .put("error", ErrorJson.describeWithRootCause(failure))
                    .build();
        }
    }

    private JsonObject answer(TermVectorLookups.Lookup lookup) {
        long startNanos = System.nanoTime();
        TermVectorLookups.DocumentTerms terms = lookups.find(lookup);
        return identify(terms.index(), lookup)
                .put("_version", terms.version())
                .put("found", terms.vectors() != null)
                .put("took", SearchResponse.toTook(System.nanoTime() - startNanos))
                .putIfPresent("term_vectors", terms.vectors())
                .build();
    }

    private static JsonObject.Builder identify(String index, TermVectorLookups.Lookup lookup) {
        return JsonObject.builder()
                .put("_index", index)
                .put("_type", lookup.address().type())
                .putIfPresent(
                        "_id", lookup.artificial() == null ? lookup.address().id() : null);
    }
}
