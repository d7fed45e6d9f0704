package dev.larch.server.differential;

import static dev.larch.server.differential.Dice.object;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import java.time.Instant;
import java.util.List;

/** Random mappings and documents over a fixed set of field names, and random values for those fields. */
final class RandomCorpus {
    private static final List<String> WORDS = List.of(
            "the", "quick", "fox", "Brown", "jumps", "over", "lazy", "dogs", "running", "café", "wi-fi", "runs", "a1",
            "Über", "foxes", "it's", "larch", "north", "42", "quack");
    private static final List<String> TAGS = List.of(
            "red", "green", "blue", "Red", "amber", "black", "b", "teal", "grey", "gold", "été", "lime", "navy", "pink",
            "rose", "tan", "ash");
    private static final long FIRST_SECOND =
            Instant.parse("2020-10-01T00:00:00Z").getEpochSecond();

    private final Dice dice;

    RandomCorpus(Dice dice) {
        this.dice = dice;
    }

    JsonObject index() {
        JsonObject keyword = object("type", "keyword");
        JsonObject properties = object(
                "id", object("type", "integer"),
                "title", textMapping().with("fields", object("raw", keyword.with("ignore_above", 30))),
                "body", textMapping(),
                "tag", keyword,
                "tags", object("type", "keyword", "null_value", dice.maybe("none"), "normalizer", dice.maybe("folded")),
                "count", object("type", dice.pick("long", "integer", "short")),
                "counts", object("type", dice.pick("long", "integer"), "null_value", dice.maybe(0)),
                "price",
                        dice.oneIn(4)
                                ? object("type", "scaled_float", "scaling_factor", 100)
                                : object("type", dice.pick("double", "float", "half_float")),
                "at", object("type", dice.pick("date", "date", "date_nanos")),
                "flag", object("type", "boolean"),
                "address", object("type", "ip"),
                "place", object("type", "geo_point"),
                "span", object("type", "integer_range"),
                "parts",
                        object(
                                "type",
                                "nested",
                                "properties",
                                object("name", keyword, "weight", object("type", "long"))));
        JsonObject normalizer = object("type", "custom", "filter", List.of("lowercase", "asciifolding"));
        JsonObject settings = object(
                "number_of_shards", dice.pick(1, 1, 3),
                "number_of_replicas", 0,
                "analysis", object("normalizer", object("folded", normalizer)));
        return object("settings", settings, "mappings", object("properties", properties));
    }

    private JsonObject textMapping() {
        return object(
                "type", "text",
                "analyzer", dice.maybe("english", "simple", "whitespace", "stop"),
                "norms", dice.oneIn(6) ? false : null,
                "position_increment_gap", dice.maybe(0, 2),
                "term_vector", dice.maybe("with_positions_offsets"));
    }

    JsonObject document(int id) {
        return object(
                "id", id,
                "title", usually(words(1, 5)),
                "body", usually(dice.oneIn(4) ? dice.several(1, 3, () -> words(1, 8)) : words(3, 25)),
                "tag", usually(tag()),
                "tags", usually(dice.several(0, 4, () -> dice.oneIn(20) ? Json.NULL : tag())),
                "count", count(),
                "counts", usually(dice.several(0, 3, () -> dice.oneIn(20) ? Json.NULL : count())),
                "price", usually(price()),
                "at", usually(date()),
                "flag", usually(dice.oneIn(2)),
                "address", usually(address()),
                "place", usually(dice.oneIn(5) ? List.of(point(), point()) : point()),
                "span", usually(object("gte", dice.between(-10, 10), "lte", dice.between(10, 40))),
                "parts", usually(dice.several(0, 3, () -> object("name", usually(tag()), "weight", count()))));
    }

    private Object usually(Object value) {
        return dice.oneIn(6) ? null : value;
    }

    String word() {
        return dice.skewed(WORDS);
    }

    String words(int least, int most) {
        return String.join(" ", dice.several(least, most, this::word));
    }

    String tag() {
        return dice.skewed(TAGS);
    }

    int count() {
        return dice.between(-5, dice.pick(5, 60));
    }

    double price() {
        return dice.between(0, 400) / 4.0;
    }

    /** Within six months that hold both changes of daylight saving time. */
    String date() {
        return Instant.ofEpochSecond(FIRST_SECOND + 900L * dice.between(0, 96 * 185))
                .toString();
    }

    String zone() {
        return dice.pick("Europe/Paris", "America/St_Johns", "+05:30", "Australia/Lord_Howe", "America/Havana");
    }

    String address() {
        return dice.oneIn(8)
                ? "2001:db8::" + dice.between(1, 9)
                : "10.0." + dice.between(0, 2) + "." + 16 * dice.between(0, 15);
    }

    JsonObject point() {
        return object("lat", dice.between(-8000, 8000) / 100.0, "lon", dice.between(-17_900, 17_900) / 100.0);
    }

    Object valueOf(String field) {
        return switch (field) {
            case "title", "body" -> word();
            case "count", "counts", "span", "parts.weight", "unmapped" -> count();
            case "price" -> price();
            case "at" -> date();
            case "flag" -> dice.oneIn(2);
            case "address" -> address();
            default -> tag();
        };
    }
}
