package dev.larch.server.api.search;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.index.source.SourceFilter;
import dev.larch.node.search.SearchOptions;
import dev.larch.node.search.SearchType;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.api.parameters.SourceParameters;
import dev.larch.server.rest.Declaration;
import dev.larch.server.rest.InertParameter;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.ParameterGroup;
import dev.larch.server.rest.ParameterValues;
import dev.larch.server.rest.Request;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the URL parameters of searches. Those that repeat an option of the body are laid over the body. */
public final class SearchParams {
    static final Parameter<Boolean> TOTAL_AS_NUMBER = Parameter.flag("rest_total_hits_as_int", false);
    static final Parameter<Boolean> TYPED_KEYS = Parameter.flag("typed_keys", false);
    static final Parameter<List<String>> ROUTING = Parameter.list("routing");
    static final Parameter<@Nullable String> PREFERENCE = Parameter.text("preference");
    static final Parameter<@Nullable Duration> SCROLL = Parameter.duration("scroll");
    static final Parameter<@Nullable Boolean> REQUEST_CACHE = Parameter.flag("request_cache");
    static final Parameter<@Nullable Boolean> ALLOW_PARTIAL_RESULTS = Parameter.flag("allow_partial_search_results");
    static final Parameter<Integer> BATCHED_REDUCE_SIZE =
            count("batched_reduce_size", SearchOptions.DEFAULT.batchedReduceSize());
    static final Parameter<@Nullable Integer> TERMINATE_AFTER = Parameter.integer("terminate_after");
    static final Parameter<List<String>> STORED_FIELDS = Parameter.list("stored_fields");
    static final InertParameter MINIMIZE_ROUNDTRIPS =
            InertParameter.of("ccs_minimize_roundtrips", "There are no remote clusters to make round trips to.");

    private static final Parameter<SearchType> SEARCH_TYPE =
            Parameter.of("search_type", SearchParams::searchType, SearchType.QUERY_THEN_FETCH);
    private static final Parameter<Integer> MAX_CONCURRENT_SHARD_REQUESTS =
            count("max_concurrent_shard_requests", SearchOptions.DEFAULT.maxConcurrentShardRequests());
    private static final Parameter<@Nullable Integer> PRE_FILTER_SHARD_SIZE =
            Parameter.of("pre_filter_shard_size", countParser("pre_filter_shard_size"));

    /** How a search runs, with the path's {@code type}. */
    static final ParameterGroup<SearchOptions> OPTIONS = new ParameterGroup<>(
            SearchParams::options,
            ROUTING,
            PREFERENCE,
            SEARCH_TYPE,
            SCROLL,
            REQUEST_CACHE,
            ALLOW_PARTIAL_RESULTS,
            BATCHED_REDUCE_SIZE,
            MAX_CONCURRENT_SHARD_REQUESTS,
            PRE_FILTER_SHARD_SIZE,
            TOTAL_AS_NUMBER);

    /** These replace the option of their name in the body. */
    private static final List<Parameter<?>> OVERLAID = List.of(
            Parameter.flag("explain"),
            Parameter.flag("version"),
            Parameter.flag("seq_no_primary_term"),
            Parameter.flag("track_scores"),
            Parameter.integer("from"),
            Parameter.integer("size"),
            Parameter.text("timeout"),
            TERMINATE_AFTER,
            Parameter.of("track_total_hits", text -> text.isEmpty() ? "true" : text),
            STORED_FIELDS,
            Parameter.list("docvalue_fields"),
            Parameter.list("stats"));

    private static final Parameter<List<String>> SORT = Parameter.list("sort");
    private static final Parameter<@Nullable String> SUGGEST_FIELD = Parameter.text("suggest_field");
    private static final Parameter<@Nullable String> SUGGEST_TEXT = Parameter.text("suggest_text");
    private static final Parameter<@Nullable Integer> SUGGEST_SIZE = Parameter.integer("suggest_size");
    private static final Parameter<@Nullable String> SUGGEST_MODE = Parameter.text("suggest_mode");

    /** Those that {@link #body} reads. */
    static final Declaration BODY = Declaration.all(
            UriQuery.QUERY,
            SourceParameters.FILTER,
            Declaration.all(OVERLAID),
            SORT,
            SUGGEST_FIELD,
            SUGGEST_TEXT,
            SUGGEST_SIZE,
            SUGGEST_MODE);

    private SearchParams() {}

    private static Parameter<Integer> count(String name, int fallback) {
        return Parameter.of(name, countParser(name), fallback);
    }

    /** A malformed count is refused in the words that it would get in a body. */
    private static Function<String, Integer> countParser(String name) {
        return text -> new JsonString(text).asInt(name);
    }

    /** The request's body, with what its parameters add. */
    public static JsonObject body(Request request) {
        JsonObject body = withSource(UriQuery.layOver(request.json(), request), request);
        for (Parameter<?> parameter : OVERLAID) {
            body = request.has(parameter) ? body.with(parameter.name(), request.get(parameter)) : body;
        }
        if (request.has(SORT)) {
            List<Json> keys = new ArrayList<>(body.fields("search").list("sort"));
            request.get(SORT).forEach(key -> keys.add(sortKey(key)));
            body = body.with("sort", keys);
        }
        return request.has(SUGGEST_FIELD) ? body.with("suggest", suggestion(request)) : body;
    }

    static JsonObject withSource(JsonObject body, Request request) {
        SourceFilter filter = request.get(SourceParameters.FILTER);
        if (filter == null) {
            return body;
        }
        return body.with(
                "_source",
                filter.enabled() ? Map.of("includes", filter.includes(), "excludes", filter.excludes()) : false);
    }

    private static Json sortKey(String key) {
        int colon = key.lastIndexOf(':');
        return colon < 0 ? new JsonString(key) : JsonObject.of(key.substring(0, colon), key.substring(colon + 1));
    }

    private static JsonObject suggestion(Request request) {
        String field = request.required(SUGGEST_FIELD);
        JsonObject term = JsonObject.builder()
                .put("field", field)
                .putIfPresent("size", request.get(SUGGEST_SIZE))
                .putIfPresent("suggest_mode", request.get(SUGGEST_MODE))
                .build();
        String text = request.get(request.has(SUGGEST_TEXT) ? SUGGEST_TEXT : UriQuery.TEXT);
        return JsonObject.of(field, JsonObject.of("text", text).with("term", term));
    }

    /** A total that prints as a bare number cannot say that it is a lower bound, so matches are counted in full. */
    public static JsonObject countingInFull(JsonObject body) {
        Json given = body.get("track_total_hits");
        if (given == null) {
            return body.with("track_total_hits", true);
        }
        String limit = given.asString("track_total_hits");
        if (!Set.of("true", "false", String.valueOf(Integer.MAX_VALUE)).contains(limit)
                && given.asInt("track_total_hits") >= 0) {
            throw LarchException.illegalArgument("[" + TOTAL_AS_NUMBER.name()
                    + "] cannot be used if the tracking of total hits is not accurate, got " + limit);
        }
        return body;
    }

    private static SearchOptions options(ParameterValues values) {
        return new SearchOptions(
                values.get(PathParameters.TYPES),
                values.get(ROUTING),
                values.get(PREFERENCE),
                values.get(SEARCH_TYPE),
                values.get(SCROLL),
                values.get(REQUEST_CACHE),
                values.get(ALLOW_PARTIAL_RESULTS),
                values.get(BATCHED_REDUCE_SIZE),
                values.get(MAX_CONCURRENT_SHARD_REQUESTS),
                values.get(PRE_FILTER_SHARD_SIZE),
                values.get(TOTAL_AS_NUMBER));
    }

    /** Warns that types are deprecated if the path names any. */
    static void warnOfTypes(Request request, String kind) {
        if (request.has(PathParameters.TYPE)) {
            RequestScope.warn("[types removal] Specifying types in " + kind + " requests is deprecated.");
        }
    }

    private static SearchType searchType(String name) {
        return switch (name) {
            case "query_then_fetch" -> SearchType.QUERY_THEN_FETCH;
            case "dfs_query_then_fetch" -> SearchType.DFS_QUERY_THEN_FETCH;
            case "scan" -> SearchType.SCAN;
            case "query_and_fetch", "dfs_query_and_fetch" ->
                throw LarchException.illegalArgument("Unsupported search type [" + name + "]");
            default -> throw LarchException.illegalArgument("No search type for [" + name + "]");
        };
    }
}
