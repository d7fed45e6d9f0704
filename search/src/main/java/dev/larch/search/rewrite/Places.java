package dev.larch.search.rewrite;

import static dev.larch.search.rewrite.Place.Content.AGGREGATION;
import static dev.larch.search.rewrite.Place.Content.CLAUSE;
import static dev.larch.search.rewrite.Place.Content.ENCODED_CLAUSE;
import static dev.larch.search.rewrite.Place.Content.FILTER;
import static dev.larch.search.rewrite.Place.Content.FILTERS;
import static dev.larch.search.rewrite.Place.Content.HIGHLIGHTER;
import static dev.larch.search.rewrite.Place.Content.INNER_HITS;
import static dev.larch.search.rewrite.Place.Content.INTERVAL_RULE;
import static dev.larch.search.rewrite.Place.Content.NESTED_SORT;
import static dev.larch.search.rewrite.Place.Content.QUERY;
import static dev.larch.search.rewrite.Place.Content.QUERY_TEMPLATE;
import static dev.larch.search.rewrite.Place.Content.SCRIPT;
import static dev.larch.search.rewrite.Place.Content.SORT_KEY;
import static dev.larch.search.rewrite.Place.Content.SUGGESTION;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Where queries, aggregations and scripts stand in a request, and within each type of query and aggregation. Every type
 * that the parsers know is listed, also one that holds none of them.
 *
 * <p>A filter here is what Elasticsearch 6 built as one. So {@code post_filter}, the filters of score functions and the
 * background of {@code significant_text} are not.
 */
public final class Places {
    /** A search, and whatever has a part of its keys, such as a count or inner hits. */
    static final List<Place> IN_SEARCH = List.of(
            QUERY.at("query"),
            QUERY.at("post_filter"),
            QUERY.at("rescore.query.rescore_query"),
            AGGREGATION.at("aggs.*"),
            AGGREGATION.at("aggregations.*"),
            SCRIPT.at("script_fields.*.script"),
            SORT_KEY.at("sort.*"),
            SCRIPT.at("sort._script.script"),
            HIGHLIGHTER.at("highlight"),
            INNER_HITS.at("collapse.inner_hits"),
            SUGGESTION.at("suggest.*"));

    static final List<Place> BESIDE_AGGREGATION = List.of(AGGREGATION.at("aggs.*"), AGGREGATION.at("aggregations.*"));
    static final List<Place> IN_SORT_KEY = List.of(FILTER.at("nested_filter"), NESTED_SORT.at("nested"));
    static final List<Place> IN_NESTED_SORT = List.of(FILTER.at("filter"), NESTED_SORT.at("nested"));
    static final List<Place> IN_HIGHLIGHTER = List.of(QUERY.at("highlight_query"), HIGHLIGHTER.at("fields.*"));
    static final List<Place> IN_SUGGESTION = List.of(QUERY_TEMPLATE.at("phrase.collate.query"));
    static final List<Place> IN_ALIASES = List.of(FILTER.at("filter"), FILTER.at("actions.*.filter"));
    static final List<Place> IN_INDEX_DEFINITION = List.of(FILTER.at("aliases.*.filter"));
    static final List<Place> IN_SCRIPT_TRIAL = List.of(QUERY.at("context_setup.query"));
    static final List<Place> IN_INTERVAL_RULE = List.of(
            INTERVAL_RULE.at("*.intervals"),
            SCRIPT.at("*.filter.script"),
            INTERVAL_RULE.at("*.filter.after"),
            INTERVAL_RULE.at("*.filter.before"),
            INTERVAL_RULE.at("*.filter.contained_by"),
            INTERVAL_RULE.at("*.filter.containing"),
            INTERVAL_RULE.at("*.filter.not_contained_by"),
            INTERVAL_RULE.at("*.filter.not_containing"),
            INTERVAL_RULE.at("*.filter.not_overlapping"),
            INTERVAL_RULE.at("*.filter.overlapping"));

    static final Map<String, List<Place>> IN_QUERY = inQueries();
    static final Map<String, List<Place>> IN_AGGREGATION = inAggregations();

    private static final Set<Place.Content> QUERIES = Set.of(CLAUSE, ENCODED_CLAUSE, FILTER);

    private Places() {}

    public static boolean knowsQuery(String type) {
        return IN_QUERY.containsKey(type);
    }

    public static boolean knowsAggregation(String type) {
        return IN_AGGREGATION.containsKey(type);
    }

    /** Whether a query of this type has others inside it. */
    public static boolean holdsQueries(String type) {
        return IN_QUERY.getOrDefault(type, List.of()).stream().anyMatch(place -> QUERIES.contains(place.content()));
    }

    private static Map<String, List<Place>> inQueries() {
        Map<String, List<Place>> types = new HashMap<>();
        add(types, "bool", CLAUSE.at("must"), CLAUSE.at("should"), FILTER.at("filter"), FILTER.at("must_not"));
        add(types, "boosting", CLAUSE.at("positive"), CLAUSE.at("negative"));
        add(types, "constant_score", FILTER.at("filter"));
        add(types, "dis_max", CLAUSE.at("queries"));
        add(
                types,
                "function_score",
                CLAUSE.at("query"),
                CLAUSE.at("functions.filter"),
                SCRIPT.at("script_score.script"),
                SCRIPT.at("functions.script_score.script"));
        add(types, "script_score", CLAUSE.at("query"), SCRIPT.at("script"));
        add(types, "nested has_child has_parent", CLAUSE.at("query"), INNER_HITS.at("inner_hits"));
        add(types, "wrapper", ENCODED_CLAUSE.at("query"));
        add(types, "span_near span_or", CLAUSE.at("clauses"));
        add(types, "span_not", CLAUSE.at("include"), CLAUSE.at("exclude"));
        add(types, "span_first span_multi", CLAUSE.at("match"));
        add(types, "span_containing span_within", CLAUSE.at("big"), CLAUSE.at("little"));
        add(types, "field_masking_span span_field_masking", CLAUSE.at("query"));
        add(types, "script", SCRIPT.at("script"));
        add(types, "terms_set", SCRIPT.at("*.minimum_should_match_script"));
        add(types, "intervals", INTERVAL_RULE.at("*"));
        add(types, "match_all match_none match match_bool_prefix match_phrase match_phrase_prefix multi_match common");
        add(types, "query_string simple_query_string more_like_this span_term span_gap percolate");
        add(types, "term terms ids type exists range prefix wildcard regexp fuzzy parent_id");
        add(types, "geo_distance geo_bounding_box geo_polygon geo_shape distance_feature rank_feature");
        return Map.copyOf(types);
    }

    /** The options of {@code filter} and {@code top_hits} are a filter and inner hits, so their path is empty. */
    private static Map<String, List<Place>> inAggregations() {
        Map<String, List<Place>> types = new HashMap<>();
        Place script = SCRIPT.at("script");
        Place heuristic = SCRIPT.at("script_heuristic.script");
        add(types, "filter", new Place(List.of(), FILTER));
        add(types, "top_hits", new Place(List.of(), INNER_HITS));
        add(types, "filters adjacency_matrix", FILTERS.at("filters"));
        add(types, "significant_terms", FILTER.at("background_filter"), script, heuristic);
        add(types, "significant_text", QUERY.at("background_filter"), heuristic);
        add(
                types,
                "scripted_metric",
                SCRIPT.at("init_script"),
                SCRIPT.at("map_script"),
                SCRIPT.at("combine_script"),
                SCRIPT.at("reduce_script"));
        add(types, "weighted_avg", SCRIPT.at("value.script"), SCRIPT.at("weight.script"));
        add(types, "composite", SCRIPT.at("sources.*.*.script"));
        add(types, "min max sum avg value_count stats extended_stats cardinality", script);
        add(types, "percentiles percentile_ranks median_absolute_deviation geo_bounds geo_centroid", script);
        add(types, "terms rare_terms missing diversified_sampler geohash_grid geotile_grid", script);
        add(types, "histogram date_histogram auto_date_histogram variable_width_histogram", script);
        add(types, "range date_range ip_range geo_distance bucket_script bucket_selector moving_fn", script);
        add(types, "global nested reverse_nested children parent sampler matrix_stats");
        add(types, "avg_bucket sum_bucket min_bucket max_bucket stats_bucket extended_stats_bucket percentiles_bucket");
        add(types, "derivative cumulative_sum serial_diff moving_avg bucket_sort");
        return Map.copyOf(types);
    }

    private static void add(Map<String, List<Place>> types, String names, Place... places) {
        for (String name : names.split(" ", -1)) {
            types.put(name, List.of(places));
        }
    }
}
