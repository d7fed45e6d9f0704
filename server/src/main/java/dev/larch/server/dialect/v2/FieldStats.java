package dev.larch.server.dialect.v2;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.server.dialect.edge.Translation;
import dev.larch.server.dialect.old.OldQueries;
import dev.larch.server.rest.InnerRequests;
import dev.larch.server.rest.RawRequest;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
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

    private final InnerRequests inner;

    FieldStats(InnerRequests inner) {
        this.inner = inner;
    }

    Reply serve(Request request) {
        JsonFields body = new Translation(request).json().fields("field_stats");
        List<String> fields = body.has("fields") ? body.strings("fields") : request.list("fields");
        JsonObject constraints = body.objectOrEmpty("index_constraints");
        body.finish();
        if (request.has("fields") && request.hasBody()) {
            throw LarchException.illegalArgument("can't specify a request body and [fields] request parameter");
        }
        if (fields.isEmpty()) {
            throw LarchException.validation("no fields specified");
        }
        String level = request.param("level", "cluster");
        if (!level.equals("cluster") && !level.equals("indices")) {
            throw LarchException.validation("invalid level option [" + level + "]");
        }
        RawRequest selection =
                request.raw().withParam("fields", "*").withParam("level", null).withBody(null, new byte[0]);
        JsonObject capabilities = inner.serve(
                        selection.withRoute("GET", List.of(request.param("index", "_all"), "_field_caps")))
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
        JsonObject shards = search(request.param("index", "_all"), JsonObject.EMPTY)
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
        return total(search(
                        index, JsonObject.of("query", OldQueries.query(query)).with("terminate_after", 1)))
                > 0;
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

    private JsonObject search(String indices, JsonObject body) {
        RawRequest request = RawRequest.internal("POST", List.of(indices, "_search"));
        return inner.serve(request.withJson(body.with("size", 0).with("track_total_hits", true)))
                .json();
    }

    private static long total(JsonObject reply) {
        return reply.object("hits").object("total").fields("total").longValue("value", 0);
    }
}
