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
import dev.larch.node.search.TermVectorLookups;
import dev.larch.search.termvectors.TermVectorOptions;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Declaration;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code _termvectors} and {@code _mtermvectors}. */
public record TermVectorRoutes(TermVectorLookups lookups) {
    /** Each is also a key of the body. */
    private static final List<Parameter<?>> OPTIONS = List.of(
            Parameter.optionalList("fields"),
            Parameter.flag("offsets"),
            Parameter.flag("positions"),
            Parameter.flag("payloads"),
            Parameter.flag("field_statistics"),
            Parameter.flag("term_statistics"),
            Parameter.flag("realtime"),
            Parameter.text("routing"),
            Parameter.text("parent"),
            Parameter.text("preference"),
            Parameter.text("version"),
            Parameter.text("version_type"));

    private static final Parameter<List<String>> IDS = Parameter.list("ids");

    public void register(Routes routes) {
        routes.endpoint(Operation.TERM_VECTORS, Right.READ, this::one)
                .getOrPost(
                        "/{index}/_termvectors",
                        "/{index}/_termvectors/{id}",
                        "/{index}/{type}/_termvectors",
                        "/{index}/{type}/{id}/_termvectors")
                .takes(Declaration.all(OPTIONS))
                .body(BodyRule.OPTIONAL);
        routes.endpoint(Operation.MULTI_TERM_VECTORS, Right.READ, this::many)
                .getOrPost("/_mtermvectors", "/{index}/_mtermvectors", "/{index}/{type}/_mtermvectors")
                .takes(Declaration.all(OPTIONS), IDS)
                .body(BodyRule.OPTIONAL);
    }

    private Reply one(Request request) {
        JsonObject spec = request.json().toBuilder()
                .putAll(fromParameters(request, request.get(PathParameters.ID)))
                .build();
        warnOfTypes(spec, "term vector");
        return Reply.ok(answer(lookup(spec)));
    }

    private Reply many(Request request) {
        JsonFields body = request.json().fields("mtermvectors");
        JsonObject shared = fromParameters(request, null).toBuilder()
                .putAll(body.objectOrEmpty("parameters"))
                .build();
        List<JsonObject> specs = new ArrayList<>();
        for (Json document : body.list("docs")) {
            specs.add(shared.toBuilder().putAll(document.asObject("docs")).build());
        }
        Stream.concat(body.strings("ids").stream(), request.get(IDS).stream())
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

    private static JsonObject fromParameters(Request request, @Nullable String id) {
        JsonObject.Builder spec = JsonObject.builder()
                .putIfPresent("_index", request.get(PathParameters.INDEX))
                .putIfPresent("_type", request.get(PathParameters.TYPE))
                .putIfPresent("_id", id);
        for (Parameter<?> option : OPTIONS) {
            spec.putIfPresent(option.name(), request.get(option));
        }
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
