package dev.larch.search.rewrite;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;

/** The rule of Elasticsearch before 7.0 that a {@code bool} in a filter needs a {@code should} clause even beside a {@code must}. */
public final class RequiredShould implements SearchRules {
    /** The option of {@code percolate} that applies this rule to the stored queries, which no request shows. */
    public static final String FOR_STORED_QUERIES = "should_required_in_filters";

    @Override
    public JsonObject query(JsonObject query, boolean filtering) {
        if (query.get("percolate") instanceof JsonObject options && !options.has(FOR_STORED_QUERIES)) {
            return query.with("percolate", options.with(FOR_STORED_QUERIES, true));
        }
        if (filtering
                && query.get("bool") instanceof JsonObject bool
                && hasShould(bool)
                && !bool.has("minimum_should_match")) {
            return query.with("bool", bool.with("minimum_should_match", 1));
        }
        return query;
    }

    private static boolean hasShould(JsonObject bool) {
        Json should = bool.get("should");
        return should != null && !should.isNull() && !should.asList().isEmpty();
    }
}
