package dev.larch.server.dialect.version2.search;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.search.rewrite.SearchWalker;
import java.util.Base64;

/**
 * The places that were a filter in only one of 2.4 and 6.8. That matters to a {@code bool} with {@code should} beside
 * required clauses, so any other query is left as it is.
 */
final class FilterContexts {
    private static final SearchWalker OPTIONAL_SHOULD = new SearchWalker(
            (query, filtering) -> !filtering && query.get("bool") instanceof JsonObject bool && isAmbiguous(bool)
                    ? query.with("bool", bool.with("minimum_should_match", 0))
                    : query);

    private FilterContexts() {}

    /** For a place that held a filter then, and holds a query in 6.8. */
    static JsonObject asFilter(JsonObject query) {
        return matters(query) ? JsonObject.of("constant_score", JsonObject.of("filter", query)) : query;
    }

    /** For a query that was parsed apart from its surroundings, as that of a {@code wrapper} was. */
    static JsonObject apart(JsonObject query) {
        if (!matters(query)) {
            return query;
        }
        String encoded = Base64.getEncoder().encodeToString(JsonText.bytes(query));
        return JsonObject.of("wrapper", JsonObject.of("query", encoded));
    }

    /** Keeps the filter around a {@code wrapper} from reaching into it, as it does in 6.8. */
    static JsonObject shielded(JsonObject wrapper) {
        return OPTIONAL_SHOULD.query(wrapper);
    }

    private static boolean matters(Json json) {
        return switch (json) {
            case JsonObject object ->
                isAmbiguous(object) || object.members().values().stream().anyMatch(FilterContexts::matters);
            case JsonArray array -> array.elements().stream().anyMatch(FilterContexts::matters);
            default -> false;
        };
    }

    private static boolean isAmbiguous(JsonObject bool) {
        return bool.has("should") && (bool.has("must") || bool.has("filter")) && !bool.has("minimum_should_match");
    }
}
