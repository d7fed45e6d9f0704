package dev.larch.search.rewrite;

import java.util.List;

/**
 * Where in an object something stands that a walker must visit.
 *
 * @param path keys, of which {@code *} stands for all. An array on the way stands for each of its elements.
 */
record Place(List<String> path, Content content) {
    static final String EVERY_KEY = "*";

    /** What stands in a place. */
    enum Content {
        /** A query that is no filter, whatever surrounds it. */
        QUERY,
        /** A query that is a filter if the query around it is. */
        CLAUSE,
        /** A {@link #CLAUSE} in Base64. */
        ENCODED_CLAUSE,
        FILTER,
        /** An array of filters, or an object of them by name. */
        FILTERS,
        /** A Mustache template of a {@link #QUERY}. */
        QUERY_TEMPLATE,
        SCRIPT,
        INTERVAL_RULE,
        AGGREGATION,
        INNER_HITS,
        SORT_KEY,
        NESTED_SORT,
        HIGHLIGHTER,
        SUGGESTION;

        /** Takes a path with dots. */
        Place at(String path) {
            return new Place(List.of(path.split("\\.", -1)), this);
        }
    }
}
