package dev.larch.search.request;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.unit.Durations;
import dev.larch.search.aggs.AggregationRequests;
import dev.larch.search.hits.HitsRequest;
import dev.larch.search.query.DocumentLookup;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.query.dsl.QueryParsers;
import dev.larch.search.suggest.SuggesterRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The body of a search.
 *
 * @param source the body as it was sent, for logs and task descriptions
 * @param query null if none was given, which matches everything
 * @param countLimit how far matches are counted: {@link #COUNT_NONE}, a number, or {@link #COUNT_ALL}; null if unsaid
 * @param terminateAfter how many matches each shard looks at; zero for all
 */
public record SearchRequest(
        JsonObject source,
        @Nullable QuerySpec query,
        @Nullable QuerySpec postFilter,
        HitsRequest hits,
        @Nullable Float minScore,
        @Nullable Integer countLimit,
        int terminateAfter,
        @Nullable Duration timeout,
        List<Json> searchAfter,
        @Nullable ScrollSlice slice,
        @Nullable CollapseRequest collapse,
        List<RescoreRequest> rescores,
        @Nullable AggregationRequests aggregations,
        List<SuggesterRequest> suggesters,
        List<IndexBoost> indexBoosts,
        List<String> statsGroups,
        boolean profile) {
    public static final int COUNT_NONE = -1;
    public static final int COUNT_ALL = Integer.MAX_VALUE;
    private static final int DEFAULT_COUNT_LIMIT = 10_000;
    private static final int DEFAULT_SIZE = 10;

    /** A factor for the scores of the indices that a name, alias or pattern selects. */
    public record IndexBoost(String expression, float boost) {}

    /** Refuses a query that refers to a document. */
    public static SearchRequest parse(JsonObject body) {
        return parse(body, null);
    }

    /** With a lookup, queries that refer to documents fetch them now. */
    public static SearchRequest parse(JsonObject body, @Nullable DocumentLookup lookup) {
        JsonFields fields = body.fields("search");
        Double minScore = fields.doubleValue("min_score");
        String timeout = fields.string("timeout");
        JsonObject slice = fields.object("slice");
        JsonObject collapse = fields.object("collapse");
        JsonObject suggest = fields.object("suggest");
        SearchRequest request = new SearchRequest(
                body,
                query(fields.get("query"), lookup),
                query(fields.get("post_filter"), lookup),
                HitsRequest.parse(fields, DEFAULT_SIZE, lookup),
                minScore == null ? null : minScore.floatValue(),
                countLimit(fields.get("track_total_hits")),
                fields.integer("terminate_after", 0),
                timeout == null ? null : Durations.parse(timeout, "timeout"),
                searchAfter(fields.get("search_after")),
                slice == null ? null : ScrollSlice.parse(slice),
                collapse == null ? null : CollapseRequest.parse(collapse, true, lookup),
                RescoreRequest.parseAll(fields.list("rescore"), lookup),
                aggregations(fields, lookup),
                suggest == null ? List.of() : SuggesterRequest.parse(suggest),
                indexBoosts(fields.get("indices_boost")),
                fields.strings("stats"),
                fields.bool("profile", false));
        if (!fields.objectOrEmpty("ext").isEmpty()) {
            throw LarchException.notImplemented("[ext], the section for search plugins,");
        }
        fields.finish(key -> LarchException.parsing(
                "Unknown key for a " + Objects.requireNonNull(body.get(key)).tokenName() + " in [" + key + "]."));
        request.check();
        return request;
    }

    /** A search with nothing but a query and a page. */
    public static SearchRequest of(
            QuerySpec query, @Nullable QuerySpec postFilter, HitsRequest hits, @Nullable CollapseRequest collapse) {
        return new SearchRequest(
                JsonObject.EMPTY,
                query,
                postFilter,
                hits,
                null,
                COUNT_ALL,
                0,
                null,
                List.of(),
                null,
                collapse,
                List.of(),
                null,
                List.of(),
                List.of(),
                List.of(),
                false);
    }

    /** How far to count matches outside a scroll. */
    public int countUpTo() {
        return countLimit == null ? DEFAULT_COUNT_LIMIT : countLimit;
    }

    /** Whether it asks for suggestions and nothing else, so that no query runs. */
    public boolean onlySuggests() {
        return !suggesters.isEmpty() && query == null && aggregations == null;
    }

    /** Refuses what makes no sense when the search is, or is not, the start of a scroll. */
    public void checkScrolling(boolean scrolling) {
        if (!scrolling) {
            refuse(slice != null, "`slice` cannot be used outside of a scroll context");
            return;
        }
        refuse(collapse != null, "cannot use `collapse` in a scroll context");
        refuse(!searchAfter.isEmpty(), "`search_after` cannot be used in a scroll context.");
        List<String> problems = new ArrayList<>();
        if (countLimit != null && countLimit != COUNT_ALL) {
            problems.add("disabling [track_total_hits] is not allowed in a scroll context");
        }
        if (hits.from() > 0) {
            problems.add("using [from] is not allowed in a scroll context");
        }
        if (hits.size() == 0) {
            problems.add("[size] cannot be [0] in a scroll context");
        }
        if (!rescores.isEmpty()) {
            problems.add("using [rescore] is not allowed in a scroll context");
        }
        if (!problems.isEmpty()) {
            throw LarchException.validation(problems.toArray(String[]::new));
        }
    }

    private void check() {
        boolean continues = !searchAfter.isEmpty();
        refuse(terminateAfter < 0, "terminateAfter must be > 0");
        refuse(collapse != null && continues, "cannot use `collapse` in conjunction with `search_after`");
        refuse(collapse != null && !rescores.isEmpty(), "cannot use `collapse` in conjunction with `rescore`");
        refuse(continues && hits.from() > 0, "`from` parameter must be set to 0 when `search_after` is used.");
        refuse(continues && hits.sort().isEmpty(), "Sort must contain at least one field.");
        refuse(
                !rescores.isEmpty() && !hits.sort().isEmpty(),
                "Cannot use [sort] option in conjunction with [rescore].");
        if (continues && searchAfter.size() != hits.sort().size()) {
            throw LarchException.illegalArgument("search_after has " + searchAfter.size() + " value(s) but sort has "
                    + hits.sort().size() + ".");
        }
    }

    private static void refuse(boolean condition, String problem) {
        if (condition) {
            throw LarchException.illegalArgument(problem);
        }
    }

    private static @Nullable QuerySpec query(@Nullable Json query, @Nullable DocumentLookup lookup) {
        return query == null ? null : QueryParsers.parse(query, lookup);
    }

    private static @Nullable AggregationRequests aggregations(JsonFields fields, @Nullable DocumentLookup lookup) {
        JsonObject brief = fields.object("aggs");
        JsonObject full = fields.object("aggregations");
        JsonObject given = full == null ? brief : full;
        refuse(brief != null && full != null, "a search takes [aggs] or [aggregations], not both");
        return given == null || given.isEmpty() ? null : AggregationRequests.parse(given, lookup);
    }

    private static @Nullable Integer countLimit(@Nullable Json option) {
        if (option == null) {
            return null;
        }
        String text = option.asString("track_total_hits");
        if (text.equals("true") || text.equals("false")) {
            return text.equals("true") ? COUNT_ALL : COUNT_NONE;
        }
        int limit = option.asInt("track_total_hits");
        refuse(limit < COUNT_NONE, "[track_total_hits] parameter must be positive or equals to -1, got " + limit);
        return limit;
    }

    private static List<Json> searchAfter(@Nullable Json option) {
        if (option == null) {
            return List.of();
        }
        if (!(option instanceof JsonArray values)) {
            throw LarchException.parsing("Unknown key for a " + option.tokenName() + " in [search_after].");
        }
        refuse(values.elements().isEmpty(), "Values must contains at least one value.");
        for (Json value : values.elements()) {
            if (!value.isScalar() && !value.isNull()) {
                throw LarchException.parsing(
                        "[search_after] takes single values but found [" + value.tokenName() + "]");
            }
        }
        return values.elements();
    }

    private static List<IndexBoost> indexBoosts(@Nullable Json option) {
        if (option == null) {
            return List.of();
        }
        if (option instanceof JsonObject) {
            RequestScope.warn("Object format in indices_boost is deprecated, please use array format instead");
        }
        List<IndexBoost> boosts = new ArrayList<>();
        for (Json element : option.asList()) {
            element.asObject("indices_boost")
                    .forEach((expression, boost) -> boosts.add(new IndexBoost(expression, boost.asFloat(expression))));
        }
        return boosts;
    }
}
