package dev.larch.search.aggs;

import java.util.List;
import java.util.Random;

/** Requests for every type of aggregation over documents, and random nestings of them. */
final class AggregationExamples {
    /** Stands where other aggregations may go. */
    private static final String INSIDE = "INSIDE";

    /** These are refused below most other aggregations. */
    private static final List<String> ONLY_ON_TOP =
            List.of("global", "composite", "variable_width_histogram", "children", "parent");

    /** One on each line, its type first. Those that add up numbers use whole ones, whose sums are exact. */
    private static final List<String> ALL = """
            {'min': {'field': 'date'}}
            {'max': {'field': 'fraction'}}
            {'sum': {'field': 'whole'}}
            {'sum': {'field': 'unmapped'}}
            {'avg': {'field': 'whole'}}
            {'value_count': {'field': 'word'}}
            {'stats': {'field': 'whole', 'format': '0.0'}}
            {'extended_stats': {'field': 'whole'}}
            {'weighted_avg': {'value': {'field': 'whole'}, 'weight': {'field': 'whole'}}}
            {'cardinality': {'field': 'rare'}}
            {'cardinality': {'field': 'rare', 'precision_threshold': 25}}
            {'percentiles': {'field': 'fraction'}}
            {'percentiles': {'field': 'fraction', 'hdr': {'number_of_significant_value_digits': 2}}}
            {'percentile_ranks': {'field': 'whole', 'values': [30, 50]}}
            {'percentile_ranks': {'field': 'whole', 'values': [30, 50], 'hdr': {'number_of_significant_value_digits': 1}}}
            {'median_absolute_deviation': {'field': 'fraction'}}
            {'geo_bounds': {'field': 'place'}}
            {'geo_centroid': {'field': 'place'}}
            {'matrix_stats': {'fields': ['whole', 'fraction']}}
            {'top_hits': {'from': 1, 'size': 3, 'sort': 'word', '_source': false}}
            {'top_hits': {'size': 2, '_source': ['whole']}}
            {'scripted_metric': {'init_script': 'state.seen = 0', 'map_script': 'state.seen++', \
            'combine_script': 'state', 'reduce_script': 'for (s in states) { s.seen *= 2 } states'}}
            {'terms': {'field': 'word', 'size': 3, 'shard_size': 4, 'show_term_doc_count_error': true}, INSIDE}
            {'terms': {'field': 'word', 'size': 4, 'min_doc_count': 6, 'order': {'_key': 'desc'}}, INSIDE}
            {'terms': {'field': 'whole', 'size': 2, 'shard_size': 3, 'order': {'_count': 'asc'}}, INSIDE}
            {'terms': {'field': 'word', 'size': 3, 'min_doc_count': 0}, INSIDE}
            {'terms': {'field': 'word', 'size': 3, 'order': {'some>distinct': 'desc'}}, 'aggs': {'some': \
            {'filter': {'range': {'whole': {'lt': 70}}}, 'aggs': {'distinct': {'cardinality': {'field': 'rare'}}}}}}
            {'rare_terms': {'field': 'rare', 'max_doc_count': 2}, INSIDE}
            {'rare_terms': {'field': 'word', 'max_doc_count': 3}, INSIDE}
            {'significant_terms': {'field': 'word', 'min_doc_count': 2, 'size': 3, 'shard_size': 4}, INSIDE}
            {'significant_text': {'field': 'text', 'min_doc_count': 2, 'size': 3}}
            {'histogram': {'field': 'whole', 'interval': 30, 'extended_bounds': {'min': -40, 'max': 0}}, INSIDE}
            {'histogram': {'field': 'whole', 'interval': 20, 'min_doc_count': 5, 'order': {'_count': 'desc'}}, INSIDE}
            {'histogram': {'field': 'whole', 'interval': 5}, 'aggs': {'sum': {'sum': {'field': 'whole'}}, \
            'change': {'derivative': {'buckets_path': 'sum'}}, 'running': {'cumulative_sum': {'buckets_path': 'sum'}}, \
            'large': {'bucket_selector': {'buckets_path': {'sum': 'sum'}, 'script': 'params.sum > 100'}}}}
            {'date_histogram': {'field': 'date', 'calendar_interval': 'month', 'time_zone': 'Europe/Oslo'}, INSIDE}
            {'auto_date_histogram': {'field': 'date', 'buckets': 4}, INSIDE}
            {'variable_width_histogram': {'field': 'whole', 'buckets': 4, 'shard_size': 1000}, INSIDE}
            {'range': {'field': 'whole', 'ranges': [{'from': 50}, {'to': 60}, {'from': 200}]}, INSIDE}
            {'date_range': {'field': 'date', 'keyed': true, 'ranges': [{'to': '2020-09-20'}, {'from': '2020-09-15'}]}, INSIDE}
            {'ip_range': {'field': 'ip', 'ranges': [{'mask': '10.0.0.0/26'}, {'from': '10.0.0.200'}]}, INSIDE}
            {'geo_distance': {'field': 'place', 'origin': '0,0', 'unit': 'km', 'ranges': [{'to': 7000}]}, INSIDE}
            {'geohash_grid': {'field': 'place', 'precision': 1, 'size': 3, 'shard_size': 4}, INSIDE}
            {'geotile_grid': {'field': 'place', 'precision': 1}, INSIDE}
            {'composite': {'size': 5, 'sources': [{'word': {'terms': {'field': 'word', 'order': 'desc', \
            'missing_bucket': true}}}, {'whole': {'histogram': {'field': 'whole', 'interval': 50}}}]}, INSIDE}
            {'filter': {'term': {'text': 't1'}}, INSIDE}
            {'filter': {'match_all': {}}, 'aggs': {'words': {'terms': {'field': 'word', 'size': 3}}, \
            'most': {'max_bucket': {'buckets_path': 'words>_count'}}}}
            {'filters': {'other_bucket': true, 'filters': {'b': {'term': {'text': 't1'}}, 'a': {'term': {'word': 'w1'}}}}, INSIDE}
            {'adjacency_matrix': {'filters': {'b': {'term': {'text': 't1'}}, 'a': {'term': {'word': 'w1'}}}}, INSIDE}
            {'global': {}, INSIDE}
            {'missing': {'field': 'word'}, INSIDE}
            {'nested': {'path': 'parts'}, 'aggs': {'sizes': {'terms': {'field': 'parts.size', 'size': 3}}}}
            {'nested': {'path': 'parts'}, 'aggs': {'back': {'reverse_nested': {}, INSIDE}}}
            {'children': {'type': 'child'}, INSIDE}
            {'parent': {'type': 'child'}, INSIDE}
            {'sampler': {'shard_size': 10}, INSIDE}
            {'diversified_sampler': {'field': 'word', 'shard_size': 10}, INSIDE}
            """.lines().toList();

    private AggregationExamples() {}

    /** Each example, with a sum inside if it takes one. */
    static List<String> each() {
        return ALL.stream()
                .map(example -> example.replace(INSIDE, "'aggs': {'sum': {'sum': {'field': 'whole'}}}"))
                .toList();
    }

    /** An example with others inside it, up to so many levels down. */
    static String nesting(Random random, int depth) {
        List<String> outer =
                ALL.stream().filter(example -> example.contains(INSIDE)).toList();
        return filled(outer.get(random.nextInt(outer.size())), random, depth);
    }

    private static String filled(String example, Random random, int depth) {
        if (!example.contains(INSIDE)) {
            return example;
        }
        if (depth == 0) {
            return example.replace(INSIDE, "'aggs': {}");
        }
        List<String> inner = ALL.stream()
                .filter(other -> ONLY_ON_TOP.stream().noneMatch(type -> other.startsWith("{'" + type + "'")))
                .toList();
        String first = filled(inner.get(random.nextInt(inner.size())), random, depth - 1);
        String second = filled(inner.get(random.nextInt(inner.size())), random, depth - 1);
        return example.replace(INSIDE, "'aggs': {'first': " + first + ", 'second': " + second + "}");
    }
}
