package dev.larch.server.dialect.version2.search;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.search.rewrite.SearchWalker;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Rewrites the queries and filters of Elasticsearch 1.x and 2.x as those of 6.8, one level at a time. */
final class OldQueries {
    private static final JsonObject MATCH_ALL = JsonObject.of("match_all", JsonObject.EMPTY);
    private static final Map<String, String> OLD_NAMES = Map.of(
            "in", "terms",
            "mlt", "more_like_this",
            "geo_bbox", "geo_bounding_box",
            "numeric_range", "range",
            "match_fuzzy", "match",
            "fuzzy_match", "match",
            "text", "match");

    private final UnaryOperator<JsonObject> renderer;

    OldQueries(UnaryOperator<JsonObject> renderer) {
        this.renderer = renderer;
    }

    JsonObject rewrite(JsonObject query) {
        if (query.size() != 1) {
            return query.isEmpty() ? MATCH_ALL : query;
        }
        String given = query.keys().iterator().next();
        String type = OLD_NAMES.getOrDefault(given, given);
        Json content = Json.of(query.get(given));
        if (content instanceof JsonArray && (type.equals("and") || type.equals("or"))) {
            content = JsonObject.of("filters", content);
        }
        if (!(content instanceof JsonObject object)) {
            return query;
        }
        JsonEdit body = JsonEdit.of(object).drop("_cache", "_cache_key");
        JsonObject replaced = replacement(type, body);
        return replaced != null
                ? replaced
                : JsonObject.of(type, adjust(type, body).done());
    }

    /** The queries that 6.8 lacks, as others that mean the same; null for any other. */
    private @Nullable JsonObject replacement(String type, JsonEdit body) {
        return switch (type) {
            case "filtered" ->
                bool(body.drop("strategy").putIfAbsent("query", MATCH_ALL).rename("query", "must"));
            case "and" -> bool(filters(body).rename("filters", "must"));
            case "or" -> bool(filters(body).rename("filters", "should"));
            case "not" -> {
                boolean wrapped = body.has("filter") || body.has("query");
                JsonEdit clauses = wrapped
                        ? body.rename("filter", "must_not").rename("query", "must_not")
                        : clause("must_not", body.done());
                yield bool(clauses.put("must", MATCH_ALL));
            }
            case "missing" -> {
                JsonObject exists = JsonObject.of("exists", JsonObject.of("field", body.take("field")));
                yield bool(body.drop("existence", "null_value")
                        .put("must_not", exists)
                        .put("must", MATCH_ALL));
            }
            case "query" -> rewrite(body.done());
            case "fquery" -> bool(body.rename("query", "must"));
            case "limit" -> MATCH_ALL;
            case "template" -> rendered(body);
            case "indices" -> byIndex(body);
            case "geo_distance_range" -> ring(body);
            case "match" -> typedMatch(body.done());
            case "terms" -> body.has("minimum_should_match") || body.has("minimum_match") ? countedTerms(body) : null;
            default -> null;
        };
    }

    private static JsonEdit adjust(String type, JsonEdit body) {
        return switch (type) {
            case "bool" -> clauses(body);
            case "constant_score" -> body.rename("query", "filter");
            case "nested" -> joined(body).replace("score_mode", "total", "sum");
            case "has_child" ->
                joined(body)
                        .rename("child_type", "type")
                        .replace("score_mode", "total", "sum")
                        .drop("short_circuit_cutoff");
            case "has_parent" ->
                joined(body)
                        .rename("type", "parent_type")
                        .replace("score_mode", "score", true)
                        .replace("score_mode", "none", false)
                        .rename("score_mode", "score");
            case "function_score" ->
                filterAsQuery(body).rename("boost_factor", "weight").object("functions", OldQueries::function);
            case "terms" ->
                JsonEdit.of(JsonEdit.values(
                        body.drop("execution", "disable_coord").done(), lookup -> lookup.without("cache")));
            case "range" ->
                JsonEdit.of(JsonEdit.values(
                        body.drop("execution").done(),
                        bounds -> OldDates.format(JsonEdit.of(bounds)).done()));
            case "prefix" ->
                JsonEdit.of(JsonEdit.values(
                        body.done(),
                        options ->
                                JsonEdit.of(options).rename("prefix", "value").done()));
            case "ids" -> body.rename("types", "type");
            case "query_string" -> lowercasing(body);
            case "simple_query_string" ->
                lowercasing(body).drop("locale", "use_dis_max", "auto_generate_phrase_queries", "split_on_whitespace");
            case "more_like_this" -> moreLikeThis(body);
            case "geo_distance", "geo_bounding_box", "geo_polygon" -> geo(body);
            default -> body;
        };
    }

    private static JsonObject bool(JsonEdit body) {
        return JsonObject.of("bool", clauses(body).done());
    }

    private static JsonEdit clause(String occur, Object query) {
        return JsonEdit.of(JsonObject.of(occur, query));
    }

    private static JsonEdit clauses(JsonEdit body) {
        body.rename("mustNot", "must_not").rename("minimum_number_should_match", "minimum_should_match");
        for (String occur : List.of("must", "should", "filter", "must_not")) {
            body.change(occur, OldQueries::withoutEmptyClauses);
        }
        return body;
    }

    private static Json withoutEmptyClauses(Json clauses) {
        return Json.of(clauses.asList().stream()
                .filter(clause -> !clause.isNull() && !clause.equals(JsonObject.EMPTY))
                .toList());
    }

    private static JsonEdit joined(JsonEdit body) {
        return filterAsQuery(body).rename("score_type", "score_mode");
    }

    private static JsonEdit filters(JsonEdit body) {
        return body.object("filters", FilterContexts::asFilter);
    }

    /** A {@code filter} could stand beside the {@code query}, or in its place. */
    private static JsonEdit filterAsQuery(JsonEdit body) {
        if (body.has("filter") && body.has("query")) {
            JsonObject both = JsonObject.of("query", body.take("query")).with("filter", body.take("filter"));
            return body.put("query", JsonObject.of("filtered", both));
        }
        return body.object("filter", FilterContexts::asFilter).rename("filter", "query");
    }

    private static JsonObject function(JsonObject function) {
        return JsonEdit.of(function)
                .rename("boost_factor", "weight")
                .object("filter", FilterContexts::asFilter)
                .done();
    }

    /** 6.8 ignores this option under its old name. */
    private static JsonEdit lowercasing(JsonEdit body) {
        return body.rename("lowercase_expanded_terms", "lowercase_patterns").putIfAbsent("lowercase_patterns", true);
    }

    /** The {@code template} query is a Mustache template that gives a query. */
    private JsonObject rendered(JsonEdit template) {
        JsonObject query = renderer.apply(template.rename("query", "source")
                .rename("inline", "source")
                .drop("lang")
                .done());
        // A stored template could name itself, so a trial run looks for any other in what it gives.
        OldSearchRules withoutTemplates = new OldSearchRules(_ -> {
            throw LarchException.parsing("a [template] query cannot give another");
        });
        new SearchWalker(withoutTemplates).query(query);
        return rewrite(FilterContexts.apart(query));
    }

    private static JsonEdit geo(JsonEdit body) {
        return body.drop("optimize_bbox", "normalize", "coerce", "ignore_malformed")
                .replace("distance_type", "sloppy_arc", "arc")
                .replace("distance_type", "factor", "plane");
    }

    private static JsonEdit moreLikeThis(JsonEdit body) {
        List<Json> like = new ArrayList<>();
        for (String key : List.of("like", "like_text", "docs", "ids")) {
            Json given = body.take(key);
            for (Json item : given == null ? List.<Json>of() : given.asList()) {
                like.add(
                        key.equals("ids")
                                ? JsonObject.of("_id", item)
                                : JsonEdit.objects(item, OldQueries::likedDocument));
            }
        }
        return body.put("like", like)
                .rename("ignore_like", "unlike")
                .object("unlike", OldQueries::likedDocument)
                .rename("min_word_len", "min_word_length")
                .rename("max_word_len", "max_word_length")
                .change(
                        "percent_terms_to_match",
                        share -> Json.of(Math.round(100 * share.asDouble("percent_terms_to_match")) + "%"))
                .rename("percent_terms_to_match", "minimum_should_match");
    }

    private static JsonObject likedDocument(JsonObject document) {
        return JsonEdit.of(document).rename("_routing", "routing").done();
    }

    private static @Nullable JsonObject typedMatch(JsonObject body) {
        for (String field : body.keys()) {
            if (body.get(field) instanceof JsonObject options
                    && options.get("type") instanceof JsonString(String type)) {
                String name = type.equals("boolean") ? "match" : "match_" + type.replace("Prefix", "_prefix");
                JsonObject kept = name.equals("match") ? options : options.without("operator");
                return JsonObject.of(name, body.with(field, kept.without("type")));
            }
        }
        return null;
    }

    private static JsonObject countedTerms(JsonEdit body) {
        JsonEdit result = clause(
                        "minimum_should_match",
                        Json.of(body.rename("minimum_match", "minimum_should_match")
                                .take("minimum_should_match")))
                .put("boost", body.take("boost"))
                .put("_name", body.take("_name"));
        List<JsonObject> terms = new ArrayList<>();
        body.drop("execution", "disable_coord")
                .done()
                .forEach((field, values) -> values.asList()
                        .forEach(value -> terms.add(JsonObject.of("term", JsonObject.of(field, value)))));
        return JsonObject.of("bool", result.put("should", terms).done());
    }

    private static JsonObject byIndex(JsonEdit body) {
        body.rename("index", "indices").rename("filter", "query").rename("no_match_filter", "no_match_query");
        JsonObject named = JsonObject.of(
                "or",
                Json.of(body.take("indices")).asStrings("indices").stream()
                        .map(name -> JsonObject.of("wildcard", JsonObject.of("_index", name)))
                        .toList());
        Json otherwise = Objects.requireNonNullElse(
                body.replace("no_match_query", "all", MATCH_ALL).take("no_match_query"), MATCH_ALL);
        List<JsonObject> choices = new ArrayList<>();
        choices.add(
                JsonObject.of("bool", JsonObject.of("must", body.take("query")).with("filter", named)));
        if (!otherwise.equals(Json.of("none"))) {
            choices.add(JsonObject.of("bool", JsonObject.of("must", otherwise).with("must_not", named)));
        }
        return bool(body.put("should", choices));
    }

    private static JsonObject ring(JsonEdit body) {
        Json near = body.rename("gte", "from").rename("gt", "from").take("from");
        Json far = body.rename("lte", "to").rename("lt", "to").take("to");
        JsonObject centre = body.drop("include_lower", "include_upper").done();
        Function<Json, JsonObject> within =
                distance -> JsonObject.of("geo_distance", centre.with("distance", distance));
        JsonEdit clauses = clause("must", far == null ? MATCH_ALL : within.apply(far));
        return bool(clauses.put("must_not", near == null ? null : within.apply(near)));
    }
}
