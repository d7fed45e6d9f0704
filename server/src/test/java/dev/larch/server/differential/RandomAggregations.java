package dev.larch.server.differential;

import static dev.larch.server.differential.Dice.object;
import static dev.larch.server.differential.Dice.typed;

import dev.larch.common.json.JsonObject;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Supplier;

/** Random trees of the aggregations whose answers are exact, over a {@link RandomCorpus}. */
final class RandomAggregations {
    private final Dice dice;
    private final RandomCorpus corpus;
    private final RandomQueries queries;

    RandomAggregations(Dice dice, RandomCorpus corpus, RandomQueries queries) {
        this.dice = dice;
        this.corpus = corpus;
        this.queries = queries;
    }

    JsonObject top() {
        return switch (dice.between(0, 11)) {
            case 0 -> object("a", around(typed("global"), 1));
            case 1 -> object("a", around(composite(), 1));
            case 2 ->
                object("a", typed("terms", "field", "tag").with("aggs", object("m", number())), "b", siblingPipeline());
            case 3 -> object("a", histogram().with("aggs", object("m", number(), "p", parentPipeline())));
            case 4 ->
                object(
                        "a",
                        typed(
                                        "auto_date_histogram",
                                        "field",
                                        "at",
                                        "buckets",
                                        dice.pick(3, 5, 10, 30),
                                        "time_zone",
                                        dice.maybe("+05:30"))
                                .with("aggs", object("m", number())));
            default -> object("a", aggregation(2));
        };
    }

    private JsonObject aggregation(int depth) {
        if (depth == 0 || dice.oneIn(5)) {
            return metric();
        }
        return switch (dice.between(0, 9)) {
            case 0, 1 -> around(terms(), depth - 1);
            case 2 ->
                terms(dice.pick("m", "m", "f", "f>m"))
                        .with(
                                "aggs",
                                object(
                                        "m",
                                        number(),
                                        "f",
                                        object("filter", queries.exact(), "aggs", object("m", number()))));
            case 3, 4 -> around(histogram(), depth - 1);
            case 5 -> around(ranges(), depth - 1);
            case 6 -> nested();
            default -> around(otherBuckets(), depth - 1);
        };
    }

    private JsonObject around(JsonObject buckets, int depth) {
        // Inside rare_terms, the peer puts documents into the wrong buckets.
        return dice.oneIn(3) || buckets.has("rare_terms")
                ? buckets
                : buckets.with("aggs", object("s", aggregation(depth)));
    }

    private JsonObject number() {
        return typed(
                dice.pick("min", "max", "sum", "avg", "value_count", "cardinality"),
                "field",
                dice.pick("count", "counts", "price"));
    }

    private JsonObject metric() {
        String field = dice.pick("count", "counts", "price", "unmapped");
        return switch (dice.between(0, 9)) {
            case 0 ->
                typed(
                        dice.pick("value_count", "cardinality"),
                        "field",
                        dice.pick("tag", "tags", "at", "address", "flag", "price"));
            case 1 -> typed("percentiles", "field", dice.pick("count", "price"), "keyed", dice.maybe(false));
            case 2 ->
                typed(
                        "percentile_ranks",
                        "field",
                        "price",
                        "values",
                        List.of(10, 33.3, 80),
                        "hdr",
                        dice.maybe(JsonObject.EMPTY));
            case 3 -> typed(dice.pick("geo_bounds", "geo_centroid"), "field", "place");
            case 4 ->
                typed("top_hits", "size", dice.between(1, 3), "sort", queries.sort(), "_source", List.of("id", "tag"));
            case 5 ->
                typed(
                        "weighted_avg",
                        "value",
                        object("field", field),
                        "weight",
                        object("field", "price", "missing", dice.maybe(2)));
            case 6 -> typed(dice.pick("min", "max"), "field", "at", "format", dice.maybe("yyyy-MM"));
            case 7 -> typed("median_absolute_deviation", "field", "price");
            default ->
                typed(
                        dice.pick("min", "max", "sum", "avg", "stats", "extended_stats"),
                        "field",
                        field,
                        "missing",
                        dice.maybe(3, 0.5),
                        "script",
                        field.equals("unmapped") ? null : dice.maybe("_value * 2"));
        };
    }

    private JsonObject terms() {
        return terms(dice.pick("_count", "_key", null));
    }

    private JsonObject terms(String orderPath) {
        String field = dice.pick("tag", "tags", "count", "counts", "price", "flag", "address", "at");
        boolean strings = field.startsWith("tag");
        boolean patterns = strings && dice.oneIn(2);
        return typed(
                "terms",
                "field",
                field,
                "size",
                dice.maybe(3, 50),
                "order",
                orderPath == null ? null : object(orderPath, dice.pick("asc", "desc")),
                "missing",
                dice.maybe(strings ? dice.pick("N/A", "red") : corpus.valueOf(field)),
                "min_doc_count",
                dice.maybe(0, 2),
                "include",
                strings ? dice.maybe(patterns ? ".*e.*" : List.of("red", "b", "teal")) : null,
                "exclude",
                dice.maybe(patterns ? "r.*" : List.of(corpus.valueOf(field))),
                "collect_mode",
                dice.maybe("breadth_first", "depth_first"),
                "execution_hint",
                dice.maybe("map"),
                "show_term_doc_count_error",
                dice.maybe(true));
    }

    private JsonObject histogram() {
        if (dice.oneIn(2)) {
            return typed(
                    "histogram",
                    "field",
                    dice.pick("count", "counts", "price", "span"),
                    "interval",
                    dice.pick(7, 12.5, 30),
                    "offset",
                    dice.maybe(2, -3.5),
                    "extended_bounds",
                    dice.maybe(object("min", -20, "max", 110)),
                    "keyed",
                    dice.maybe(true));
        }
        boolean calendar = dice.oneIn(2);
        return typed(
                "date_histogram",
                "field",
                "at",
                "calendar_interval",
                calendar ? dice.pick("week", "1M", "quarter", "1d") : null,
                "fixed_interval",
                calendar ? null : dice.pick("10d", "100h", "30d"),
                "time_zone",
                dice.oneIn(2) ? corpus.zone() : null,
                "offset",
                dice.maybe("+6h", "-90m"),
                "format",
                dice.maybe("yyyy-MM-dd HH:mm", "epoch_second"));
    }

    private JsonObject ranges() {
        String field = dice.pick("counts", "price", "at", "address", "place");
        // The peer miscounts rings that are not listed in order.
        Iterator<Integer> distances = List.of(dice.between(1, 9000), 3000, 5000, dice.between(5000, 15_000))
                .iterator();
        Supplier<Object> bound = () -> field.equals("place") ? distances.next() : corpus.valueOf(field);
        List<JsonObject> ranges = List.of(
                object("to", bound.get()),
                object("from", bound.get(), "key", dice.maybe("rest")),
                object("from", bound.get(), "to", bound.get()));
        JsonObject common = object("field", field, "ranges", ranges, "keyed", dice.maybe(true));
        return switch (field) {
            case "at" -> object("date_range", dice.oneIn(2) ? common : common.with("time_zone", corpus.zone()));
            case "address" -> object("ip_range", common);
            case "place" ->
                object("geo_distance", common.with("origin", corpus.point()).with("unit", "km"));
            default -> object("range", common);
        };
    }

    private JsonObject otherBuckets() {
        JsonObject named = object("x", queries.exact(), "k", queries.query(1), "z", queries.exact());
        return switch (dice.between(0, 8)) {
            case 0 -> object("filter", queries.query(1));
            case 1 ->
                typed(
                        "filters",
                        "filters",
                        dice.oneIn(2) ? named : named.members().values(),
                        "other_bucket",
                        dice.maybe(true));
            case 2 -> typed("adjacency_matrix", "filters", named);
            case 3 -> typed("missing", "field", dice.pick("tag", "tags", "price", "place", "unmapped"));
            case 4 ->
                typed(dice.pick("geohash_grid", "geotile_grid"), "field", "place", "precision", dice.between(1, 2));
            case 5 -> typed("rare_terms", "field", dice.pick("tag", "tags"), "max_doc_count", dice.maybe(2, 4));
            case 6 ->
                typed(
                        "significant_terms",
                        "field",
                        "tags",
                        "min_doc_count",
                        1,
                        "size",
                        30,
                        dice.pick("jlh", "gnd", "chi_square"),
                        JsonObject.EMPTY);
            case 7 -> typed("terms", "script", "doc['count'].value % 3", "value_type", dice.maybe("long", "double"));
            default ->
                typed(
                        "date_histogram",
                        "field",
                        "at",
                        dice.pick("calendar_interval", "fixed_interval"),
                        dice.pick("1h", "1d"),
                        "min_doc_count",
                        1,
                        "time_zone",
                        corpus.zone(),
                        "order",
                        dice.maybe(object("_count", "desc"), object("_key", "desc")));
        };
    }

    private JsonObject nested() {
        JsonObject back = typed("reverse_nested").with("aggs", object("s", metric()));
        JsonObject names = typed("terms", "field", "parts.name")
                .with("aggs", object("w", typed("sum", "field", "parts.weight"), "r", back));
        return typed("nested", "path", "parts").with("aggs", object("n", names));
    }

    private JsonObject composite() {
        // No field of several numbers, since the peer counts a document again for each repeat of a number.
        List<JsonObject> sources = new ArrayList<>();
        JsonObject.Builder after = JsonObject.builder();
        for (String field :
                new TreeSet<>(dice.several(1, 3, () -> dice.pick("tag", "tags", "count", "price", "at", "address")))) {
            JsonObject options =
                    object("field", field, "order", dice.maybe("desc"), "missing_bucket", dice.maybe(true));
            sources.add(object(
                    field,
                    switch (field) {
                        case "price" -> object("histogram", options.with("interval", 10));
                        case "at" ->
                            object(
                                    "date_histogram",
                                    options.with("calendar_interval", "1w").with("time_zone", corpus.zone()));
                        default -> object("terms", options);
                    }));
            after.put(field, field.equals("at") ? Instant.parse(corpus.date()).toEpochMilli() : corpus.valueOf(field));
        }
        return typed("composite", "sources", sources, "size", dice.maybe(3, 40), "after", dice.maybe(after.build()));
    }

    private JsonObject siblingPipeline() {
        return typed(
                dice.pick("avg", "sum", "min", "max", "stats", "extended_stats", "percentiles") + "_bucket",
                "buckets_path",
                dice.pick("a>m", "a>_count"),
                "gap_policy",
                dice.maybe("insert_zeros"));
    }

    private JsonObject parentPipeline() {
        String path = dice.pick("m", "_count");
        Object gaps = dice.maybe("insert_zeros");
        return switch (dice.between(0, 7)) {
            case 0 -> typed("derivative", "buckets_path", path, "gap_policy", gaps);
            case 1 -> typed("cumulative_sum", "buckets_path", path);
            case 2 -> typed("serial_diff", "buckets_path", path, "lag", dice.maybe(2), "gap_policy", gaps);
            case 3 ->
                typed(
                        "moving_fn",
                        "buckets_path",
                        path,
                        "window",
                        3,
                        "shift",
                        dice.maybe(1, 3),
                        "script",
                        "MovingFunctions.sum(values)",
                        "gap_policy",
                        gaps);
            case 4 ->
                typed(
                        "moving_avg",
                        "buckets_path",
                        path,
                        "model",
                        dice.pick("simple", "linear", "ewma", "holt", "holt_winters"),
                        "minimize",
                        false,
                        "predict",
                        dice.maybe(2),
                        "gap_policy",
                        gaps);
            case 5 ->
                typed("bucket_script", "buckets_path", object("x", path), "script", "params.x * 2", "gap_policy", gaps);
            case 6 ->
                typed(
                        "bucket_selector",
                        "buckets_path",
                        object("x", path),
                        "script",
                        "params.x > 5",
                        "gap_policy",
                        gaps);
            default ->
                typed(
                        "bucket_sort",
                        "sort",
                        List.of(object(path, dice.pick("asc", "desc")), "_key"),
                        "size",
                        dice.maybe(3),
                        "from",
                        dice.maybe(1),
                        "gap_policy",
                        gaps);
        };
    }
}
