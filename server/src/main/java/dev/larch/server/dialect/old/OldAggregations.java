package dev.larch.server.dialect.old;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Rewrites the aggregations of Elasticsearch 1.x and 2.x as those of 7.10. */
final class OldAggregations {
    private OldAggregations() {}

    static JsonEdit within(JsonEdit owner) {
        return owner.rename("aggregations", "aggs")
                .object("aggs", named -> JsonEdit.values(named, OldAggregations::aggregation));
    }

    private static JsonObject aggregation(JsonObject json) {
        JsonEdit aggregation = within(JsonEdit.of(json));
        for (String type : json.keys()) {
            if (!Set.of("aggs", "aggregations", "meta").contains(type)) {
                aggregation.object(type, options -> options(type, options));
            }
        }
        return aggregation.done();
    }

    private static JsonObject options(String type, JsonObject json) {
        JsonEdit options = JsonEdit.of(json);
        return switch (type) {
            case "filter" -> OldQueries.filter(json);
            case "filters" ->
                options.change(
                                "filters",
                                filters -> filters instanceof JsonObject named
                                        ? JsonEdit.values(named, OldQueries::filter)
                                        : JsonEdit.objects(filters, OldQueries::filter))
                        .done();
            case "top_hits" -> OldSearches.hitOptions(json);
            case "terms", "significant_terms", "geohash_grid" ->
                terms(OldScripts.gather(options)).done();
            case "date_histogram" ->
                OldDates.format(OldScripts.gather(options))
                        .rename("pre_zone", "time_zone")
                        .drop("pre_zone_adjust_large_interval")
                        .done();
            case "date_range" -> OldDates.format(OldScripts.gather(options)).done();
            case "cardinality" -> OldScripts.gather(options.drop("rehash")).done();
            case "scripted_metric" -> {
                for (String step : List.of("init_script", "map_script", "combine_script", "reduce_script")) {
                    OldScripts.gather(options, step, false);
                }
                yield options.putIfAbsent("combine_script", "return state")
                        .putIfAbsent("reduce_script", "return states")
                        .done();
            }
            default -> OldScripts.gather(options).done();
        };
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
        return options.object("background_filter", OldQueries::filter);
    }

    /** A histogram's keys were whole numbers. */
    static JsonObject results(JsonObject requested, JsonObject results) {
        JsonEdit shaped = JsonEdit.of(results);
        requested.forEach((name, request) -> {
            if (request instanceof JsonObject aggregation) {
                shaped.object(name, result -> result(aggregation, result));
            }
        });
        return shaped.done();
    }

    private static JsonObject result(JsonObject aggregation, JsonObject result) {
        UnaryOperator<JsonObject> bucket = json -> JsonEdit.of(results(aggregation.object("aggs"), json))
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
