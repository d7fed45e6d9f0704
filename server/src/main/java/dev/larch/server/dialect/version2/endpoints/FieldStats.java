package dev.larch.server.dialect.version2.endpoints;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.search.rewrite.SearchWalker;
import dev.larch.server.dialect.step.LenientBodies;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Endpoint;
import dev.larch.server.rest.InnerRequests;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.RawRequest;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The field statistics API, which Kibana 4 uses to find the indices of a time range. It is answered with aggregations,
 * so it gives what they can: the counts of documents, and the least and greatest value.
 */
final class FieldStats {
    private static final Set<String> ORDERED_AS_NUMBERS =
            Set.of("long", "integer", "short", "byte", "double", "float", "date");

    private static final Parameter<List<String>> FIELDS = Parameter.list("fields");
    private static final Parameter<String> LEVEL = Parameter.text("level", "cluster");

    private final InnerRequests next;
    private final SearchWalker walker;

    private FieldStats(InnerRequests next, SearchWalker walker) {
        this.next = next;
        this.walker = walker;
    }

    static void register(Routes routes, InnerRequests next, SearchWalker walker) {
        Endpoint endpoint = routes.endpoint(Operation.FIELD_STATS, Right.READ, new FieldStats(next, walker)::serve)
                .getOrPost("/_field_stats", "/{index}/_field_stats")
                .takes(FIELDS, LEVEL)
                .body(BodyRule.OPTIONAL);
        Forwarding.INDEX_OPTIONS.forEach(endpoint::takes);
    }

    private Reply serve(Request request) {
        JsonFields body = LenientBodies.object(request).fields("field_stats");
        List<String> fields = body.has("fields") ? body.strings("fields") : request.get(FIELDS);
        JsonObject constraints = body.objectOrEmpty("index_constraints");
        body.finish();
        if (request.has(FIELDS) && request.hasBody()) {
            throw LarchException.illegalArgument("can't specify a request body and [fields] request parameter");
        }
        if (fields.isEmpty()) {
            throw LarchException.validation("no fields specified");
        }
        String level = request.get(LEVEL);
        if (!level.equals("cluster") && !level.equals("indices")) {
            throw LarchException.validation("invalid level option [" + level + "]");
        }
        JsonObject capabilities = next.serve(selected(request, "_field_caps").withParam("fields", "*"))
                .json();
        List<String> indices = capabilities.fields("field_caps").strings("indices").stream()
                .filter(index ->
                        constraints.keys().stream().allMatch(field -> meets(index, field, constraints.object(field))))
                .toList();
        JsonObject.Builder groups = JsonObject.builder();
        for (String group :
                level.equals("indices") ? indices : indices.isEmpty() ? List.<String>of() : List.of("_all")) {
            JsonObject.Builder stats = JsonObject.builder();
            String target = group.equals("_all") ? String.join(",", indices) : group;
            for (String field : fields) {
                Set<String> types = capabilities.object("fields").object(field).keys();
                stats.putIfPresent(
                        field,
                        types.isEmpty()
                                ? null
                                : measure(target, field, types.iterator().next()));
            }
            groups.put(group, JsonObject.of("fields", stats.build()));
        }
        JsonObject shards = search(selected(request, "_search"), JsonObject.EMPTY)
                .object("_shards")
                .without("skipped");
        return Reply.ok(JsonObject.of("_shards", shards).with("indices", groups.build()));
    }

    /** The least value is below a bound if any value is, and above it if none is at or below it; likewise the greatest. */
    private boolean meets(String index, String field, JsonObject constraint) {
        for (String end : constraint.keys()) {
            JsonObject bounds = constraint.object(end);
            for (String relation : bounds.without("format").keys()) {
                boolean byAny = relation.startsWith(end.equals("min_value") ? "lt" : "gt");
                String asked = byAny
                        ? relation
                        : Map.of("gt", "lte", "gte", "lt", "lt", "gte", "lte", "gt")
                                .getOrDefault(relation, relation);
                JsonEdit range =
                        JsonEdit.of(JsonObject.of(asked, bounds.get(relation))).put("format", bounds.get("format"));
                if (matches(index, JsonObject.of("range", JsonObject.of(field, range.done()))) != byAny) {
                    return false;
                }
            }
        }
        return matches(index, JsonObject.of("exists", JsonObject.of("field", field)));
    }

    private boolean matches(String index, JsonObject query) {
        return total(search(index, JsonObject.of("query", walker.query(query)).with("terminate_after", 1))) > 0;
    }

    private @Nullable JsonObject measure(String indices, String field, String type) {
        boolean numeric = ORDERED_AS_NUMBERS.contains(type);
        JsonObject named = JsonObject.of("field", field);
        Function<String, JsonObject> end = order -> numeric
                ? JsonObject.of(order.equals("asc") ? "min" : "max", named)
                : JsonObject.of("terms", named.with("size", 1).with("order", JsonObject.of("_key", order)));
        JsonObject reply = search(
                indices,
                JsonObject.of(
                        "aggs",
                        JsonObject.builder()
                                .put("present", JsonObject.of("filter", JsonObject.of("exists", named)))
                                .put("min_value", end.apply("asc"))
                                .put("max_value", end.apply("desc"))
                                .build()));
        JsonObject results = reply.object("aggregations");
        long present = results.object("present").fields("present").longValue("doc_count", 0);
        if (present == 0) {
            return null;
        }
        JsonObject.Builder stats = JsonObject.builder()
                .put("max_doc", total(reply))
                .put("doc_count", present)
                .put("density", 100 * present / total(reply));
        for (String name : List.of("min_value", "max_value")) {
            JsonFields result = results.object(name).fields(name);
            List<Json> buckets = result.list("buckets");
            Json value = numeric
                    ? result.required("value")
                    : Json.of(
                            buckets.isEmpty()
                                    ? null
                                    : buckets.getFirst().asObject(name).get("key"));
            value = numeric && !type.matches("double|float") ? Json.of(value.asLong(name)) : value;
            stats.put(name, value)
                    .put(
                            name + "_as_string",
                            value.isNull() ? null : result.string("value_as_string", value.asString(name)));
        }
        return stats.build();
    }

    /** A request of another API for the indices that the client named. */
    private static RawRequest selected(Request request, String api) {
        RawRequest target = RawRequest.internal("POST", List.of(Forwarding.indices(request), api));
        return Forwarding.with(target, request, Forwarding.INDEX_OPTIONS);
    }

    private JsonObject search(String indices, JsonObject body) {
        return search(RawRequest.internal("POST", List.of(indices, "_search")), body);
    }

    private JsonObject search(RawRequest target, JsonObject body) {
        return next.serve(target.withJson(body.with("size", 0))).json();
    }

    private static long total(JsonObject reply) {
        return reply.object("hits").fields("hits").longValue("total", 0);
    }
}
