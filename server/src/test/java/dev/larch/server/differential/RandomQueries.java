package dev.larch.server.differential;

import static dev.larch.server.differential.Dice.object;
import static dev.larch.server.differential.Dice.typed;

import dev.larch.common.json.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Random queries and sorts over a {@link RandomCorpus}. */
final class RandomQueries {
    private final Dice dice;
    private final RandomCorpus corpus;

    RandomQueries(Dice dice, RandomCorpus corpus) {
        this.dice = dice;
        this.corpus = corpus;
    }

    JsonObject query(int depth) {
        if (depth > 0 && dice.oneIn(2)) {
            return compound(() -> query(depth - 1));
        }
        return dice.oneIn(2) ? fullText() : exact();
    }

    private JsonObject compound(Supplier<JsonObject> inner) {
        return switch (dice.between(0, 6)) {
            case 0 -> typed("dis_max", "queries", dice.several(1, 3, inner), "tie_breaker", dice.maybe(0.3, 1));
            case 1 -> typed("constant_score", "filter", inner.get(), "boost", dice.maybe(2.5));
            case 2 -> typed("boosting", "positive", inner.get(), "negative", inner.get(), "negative_boost", 0.25);
            case 3 ->
                typed(
                        "function_score",
                        "query",
                        inner.get(),
                        "functions",
                        dice.several(1, 3, this::function),
                        "score_mode",
                        dice.maybe("sum", "avg", "first", "max", "min"),
                        "boost_mode",
                        dice.maybe("replace", "sum", "avg", "max", "min"),
                        "max_boost",
                        dice.maybe(3));
            default ->
                typed(
                        "bool",
                        "must",
                        dice.maybe(dice.several(1, 2, inner)),
                        "should",
                        dice.several(0, 3, inner),
                        "filter",
                        dice.maybe(inner.get()),
                        "must_not",
                        dice.maybe(inner.get()),
                        "minimum_should_match",
                        dice.maybe(1, "-1", "60%"),
                        "boost",
                        dice.maybe(2));
        };
    }

    private JsonObject function() {
        JsonObject function = switch (dice.between(0, 3)) {
            case 0 ->
                typed(
                        "field_value_factor",
                        "field",
                        "price",
                        "missing",
                        1,
                        "modifier",
                        dice.maybe("log1p", "sqrt", "ln2p"));
            case 1 ->
                typed(
                        dice.pick("gauss", "exp", "linear"),
                        "counts",
                        object("origin", 3, "scale", 20, "offset", dice.maybe(2)));
            case 2 -> typed("script_score", "script", "doc['id'].value % 7 + _score");
            default -> object("weight", dice.between(1, 4));
        };
        return dice.oneIn(2) ? function.with("filter", exact()) : function;
    }

    private JsonObject fullText() {
        String field = dice.pick("title", "body");
        String text = corpus.words(1, 3);
        return switch (dice.between(0, 8)) {
            case 0 -> typed("match_phrase", field, object("query", text, "slop", dice.maybe(1, 3)));
            case 1 ->
                typed(
                        dice.pick("match_phrase_prefix", "match_bool_prefix"),
                        field,
                        text + dice.pick(" qu", " fo", " r"));
            case 2 ->
                typed(
                        "multi_match",
                        "query",
                        text,
                        "fields",
                        List.of(dice.pick("title", "title^2"), "body"),
                        "type",
                        dice.maybe("most_fields", "cross_fields", "phrase", "bool_prefix"),
                        "operator",
                        dice.maybe("and"),
                        "tie_breaker",
                        dice.maybe(0.3));
            case 3 ->
                typed(
                        "query_string",
                        "query",
                        expression(),
                        "default_field",
                        field,
                        "default_operator",
                        dice.maybe("AND"));
            case 4 ->
                typed(
                        "simple_query_string",
                        "query",
                        corpus.word()
                                + dice.pick(" + ", " | ", " -", " ")
                                + dice.pick("qu*", "\"quick fox\"", "lazy~1", "(the fox)"),
                        "fields",
                        List.of("title", "body"),
                        "default_operator",
                        dice.maybe("and"));
            case 5 ->
                typed(
                        "span_near",
                        "clauses",
                        dice.several(2, 2, () -> typed("span_term", field, corpus.word())),
                        "slop",
                        dice.between(0, 4),
                        "in_order",
                        dice.oneIn(2));
            default ->
                typed(
                        "match",
                        field,
                        object(
                                "query",
                                text,
                                "operator",
                                dice.maybe("and"),
                                "minimum_should_match",
                                dice.maybe(2, "50%"),
                                "fuzziness",
                                dice.oneIn(6) ? "AUTO" : null));
        };
    }

    private String expression() {
        Supplier<String> clause = () -> dice.pick(
                "fox",
                "\"quick fox\"~2",
                "qu?ck",
                "run*",
                "tag:red",
                "count:[1 TO 20}",
                "price:>50",
                "(lazy OR over)^2",
                "_exists_:at",
                "title:(the brown)",
                "quik~1",
                "/f.x/");
        return dice.pick("", "+", "-") + clause.get() + dice.pick(" ", " AND ", " OR ", " AND NOT ") + clause.get();
    }

    JsonObject exact() {
        String field =
                dice.pick("tag", "tags", "count", "counts", "price", "at", "address", "span", "title", "unmapped");
        return switch (dice.between(0, 11)) {
            case 0 -> typed("term", "flag", dice.oneIn(2));
            case 1 -> typed("term", field, corpus.valueOf(field));
            case 2 -> typed("terms", field, dice.several(1, 4, () -> corpus.valueOf(field)));
            case 3 -> typed("exists", "field", dice.pick(field, "place", "body"));
            case 4 -> typed("ids", "values", dice.several(1, 9, () -> String.valueOf(dice.between(0, 60))));
            case 5 -> pattern(dice.pick("tag", "tags", "body", "title.raw"));
            case 6 -> typed("geo_distance", "place", corpus.point(), "distance", dice.between(1000, 9000) + "km");
            case 7 ->
                typed(
                        "range",
                        "at",
                        object(
                                dice.pick("gt", "gte", "lt", "lte"),
                                corpus.date().substring(0, 10) + dice.pick("", "||/M", "||+1w/w"),
                                "time_zone",
                                dice.maybe(corpus.zone())));
            case 8 ->
                typed(
                        "nested",
                        "path",
                        "parts",
                        "query",
                        dice.pick(
                                typed("term", "parts.name", corpus.tag()),
                                typed("range", "parts.weight", object("gt", corpus.count()))),
                        "score_mode",
                        dice.maybe("sum", "max", "min", "none"));
            default -> typed("range", field, object(dice.pick("gt", "gte", "lt", "lte"), corpus.valueOf(field)));
        };
    }

    private JsonObject pattern(String field) {
        return switch (dice.between(0, 3)) {
            case 0 -> typed("prefix", field, dice.pick("b", "gr", "R", "qu"));
            case 1 -> typed("wildcard", field, dice.pick("*e*", "b?ue", "q*k", "g*"));
            case 2 -> typed("regexp", field, dice.pick("[bg].*", ".{3}", "r(ed|ose|uns)"));
            default -> typed("fuzzy", field, dice.pick("gren", "quik", "blak"));
        };
    }

    /** Ends in a unique field, so that no ties remain. */
    List<Object> sort() {
        List<Object> sort = new ArrayList<>(dice.several(0, 2, this::criterion));
        sort.add(object("id", dice.pick("asc", "desc")));
        return sort;
    }

    private Object criterion() {
        String order = dice.pick("asc", "desc");
        return switch (dice.between(0, 5)) {
            case 0 ->
                typed(
                        "counts",
                        "order",
                        order,
                        "mode",
                        dice.maybe("min", "max", "sum", "avg", "median"),
                        "missing",
                        dice.maybe("_first", 7));
            case 1 ->
                typed(
                        "_geo_distance",
                        "place",
                        corpus.point(),
                        "order",
                        order,
                        "unit",
                        dice.maybe("km"),
                        "mode",
                        dice.maybe("min", "max", "avg"));
            case 2 ->
                typed(
                        "parts.weight",
                        "order",
                        order,
                        "nested",
                        object("path", "parts"),
                        "mode",
                        dice.maybe("sum", "max"));
            default ->
                typed(
                        dice.pick("tag", "tags", "count", "price", "at", "flag", "address"),
                        "order",
                        order,
                        "missing",
                        dice.maybe("_first"));
        };
    }
}
