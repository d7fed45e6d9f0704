package dev.larch.server.dialect.version2.search;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import java.util.List;
import java.util.function.UnaryOperator;

/** Rewrites the aggregations of Elasticsearch 1.x and 2.x as those of 6.8, and their results back. */
final class OldAggregations {
    private OldAggregations() {}

    static JsonObject options(String type, JsonObject json) {
        JsonEdit options = JsonEdit.of(json);
        return switch (type) {
            case "terms", "significant_terms", "geohash_grid" -> terms(options).done();
            case "date_histogram" ->
                OldDates.format(options)
                        .rename("pre_zone", "time_zone")
                        .drop("pre_zone_adjust_large_interval")
                        .done();
            case "date_range" -> OldDates.format(options).done();
            case "cardinality" -> options.drop("rehash").done();
            case "scripted_metric" -> {
                scriptByDefault(options, "combine_script", "return state");
                scriptByDefault(options, "reduce_script", "return states");
                yield options.done();
            }
            default -> json;
        };
    }

    private static void scriptByDefault(JsonEdit options, String key, String painless) {
        if (!options.has(key + "_id")) {
            options.putIfAbsent(key, JsonObject.of("source", painless).with("lang", "painless"));
        }
    }

    /** A size of 0 meant all terms. */
    private static JsonEdit terms(JsonEdit options) {
        for (String key : List.of("size", "shard_size")) {
            options.change(key, size -> size.asInt(key) == 0 ? Json.of(Integer.MAX_VALUE) : size);
        }
        for (String key : List.of("include", "exclude")) {
            options.change(
                    key,
                    rule -> rule instanceof JsonObject object && object.has("pattern")
                            ? Json.of(object.get("pattern"))
                            : rule);
        }
        return options;
    }

    /** A histogram's keys were whole numbers. {@code owner} is the search or aggregation that asked for the results. */
    static JsonObject results(JsonObject owner, JsonObject results) {
        JsonObject requested = owner.object(owner.has("aggregations") ? "aggregations" : "aggs");
        JsonEdit shaped = JsonEdit.of(results);
        requested.forEach((name, request) -> {
            if (request instanceof JsonObject aggregation) {
                shaped.object(name, result -> result(aggregation, result));
            }
        });
        return shaped.done();
    }

    private static JsonObject result(JsonObject aggregation, JsonObject result) {
        UnaryOperator<JsonObject> bucket = json -> JsonEdit.of(results(aggregation, json))
                .change(
                        "key",
                        key -> aggregation.has("histogram") && key.asDouble("key") % 1 == 0
                                ? Json.of(key.asLong("key"))
                                : key)
                .done();
        return JsonEdit.of(bucket.apply(result))
                .change(
                        "buckets",
                        buckets -> buckets instanceof JsonObject keyed
                                ? JsonEdit.values(keyed, bucket)
                                : JsonEdit.objects(buckets, bucket))
                .done();
    }
}
