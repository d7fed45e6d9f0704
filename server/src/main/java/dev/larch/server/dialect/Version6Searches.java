package dev.larch.server.dialect;

import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import java.util.function.UnaryOperator;

/** Where the requests of Elasticsearch 6 hold queries, and which of those places it took for filters. */
final class Version6Searches {
    private Version6Searches() {}

    /** Also for what has a part of a search's keys, such as a count or inner hits. Its {@code post_filter} is a query. */
    static JsonObject search(JsonObject body) {
        return aggregations(JsonEdit.of(body))
                .object("query", Version6Queries::query)
                .object("post_filter", Version6Queries::query)
                .object("rescore", under("query", under("rescore_query", Version6Queries::query)))
                .object("sort", keys -> JsonEdit.values(keys, Version6Searches::sortKey))
                .object("highlight", Version6Searches::highlight)
                .object("collapse", under("inner_hits", Version6Searches::search))
                .done();
    }

    /** A new index or a template, with its aliases by name. */
    static JsonObject definition(JsonObject body) {
        return under("aliases", named -> JsonEdit.values(named, Version6Searches::alias))
                .apply(body);
    }

    /** One alias, or the actions of {@code _aliases}. */
    static JsonObject alias(JsonObject body) {
        return JsonEdit.of(body)
                .object("filter", Version6Queries::filter)
                .object("actions", under("add", Version6Searches::alias))
                .done();
    }

    private static JsonEdit aggregations(JsonEdit owner) {
        UnaryOperator<JsonObject> each = named -> JsonEdit.values(named, Version6Searches::aggregation);
        return owner.object("aggs", each).object("aggregations", each);
    }

    private static JsonObject aggregation(JsonObject aggregation) {
        return aggregations(JsonEdit.of(aggregation))
                .object("filter", Version6Queries::filter)
                .object("filters", Version6Searches::filters)
                .object("adjacency_matrix", Version6Searches::filters)
                .object("significant_terms", under("background_filter", Version6Queries::filter))
                .object("significant_text", under("background_filter", Version6Queries::query))
                .object("top_hits", Version6Searches::search)
                .done();
    }

    private static JsonObject filters(JsonObject options) {
        return JsonEdit.of(options)
                .change(
                        "filters",
                        filters -> filters instanceof JsonObject named
                                ? JsonEdit.values(named, Version6Queries::filter)
                                : JsonEdit.objects(filters, Version6Queries::filter))
                .done();
    }

    private static JsonObject sortKey(JsonObject key) {
        return JsonEdit.of(key)
                .object("nested_filter", Version6Queries::filter)
                .object("nested", Version6Searches::nestedSort)
                .done();
    }

    private static JsonObject nestedSort(JsonObject level) {
        return JsonEdit.of(level)
                .object("filter", Version6Queries::filter)
                .object("nested", Version6Searches::nestedSort)
                .done();
    }

    private static JsonObject highlight(JsonObject options) {
        return JsonEdit.of(options)
                .object("highlight_query", Version6Queries::query)
                .object("fields", named -> JsonEdit.values(named, Version6Searches::highlight))
                .done();
    }

    private static UnaryOperator<JsonObject> under(String key, UnaryOperator<JsonObject> change) {
        return owner -> JsonEdit.of(owner).object(key, change).done();
    }
}
