package dev.larch.search.rewrite;

import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;

/**
 * What a {@link SearchWalker} does to each part of a request. A rule changes one part and leaves the parts inside it
 * alone: the walker looks for those in what the rule returns, and calls the rules on them in turn.
 */
public interface SearchRules {
    /**
     * Takes an object such as {@code {"match": {...}}}.
     *
     * @param filtering whether it stands in a filter, at any depth
     */
    JsonObject query(JsonObject query, boolean filtering);

    /** Takes a query that holds others once more, when those have been rewritten. */
    default JsonObject afterQuery(JsonObject query, boolean filtering) {
        return query;
    }

    /** Takes what stands under the type's name. */
    default JsonObject aggregation(String type, JsonObject options) {
        return options;
    }

    /**
     * Takes an object that may have a script under the key.
     *
     * @param type the query or aggregation that the script belongs to, or else the empty string
     */
    default void script(JsonEdit owner, String key, String type) {}

    /** Takes the options of {@code inner_hits} or {@code top_hits}. */
    default JsonObject innerHits(JsonObject options) {
        return options;
    }

    /** Takes the options of one key of a sort. */
    default JsonObject sortKey(JsonObject options) {
        return options;
    }

    /** Takes the options of {@code highlight}, and those of each of its fields. */
    default JsonObject highlighter(JsonObject options) {
        return options;
    }

    /** Takes one named member of {@code suggest}. */
    default JsonObject suggestion(JsonObject suggestion) {
        return suggestion;
    }
}
