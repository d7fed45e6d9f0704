package dev.larch.server.api.search;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.text.Scalars;
import dev.larch.common.unit.Durations;
import dev.larch.index.source.SourceFilter;
import dev.larch.node.search.SearchOptions;
import dev.larch.node.search.SearchType;
import dev.larch.server.rest.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the URL parameters of searches. Those that repeat an option of the body are laid over the body. */
public final class SearchParams {
    static final String TOTAL_AS_NUMBER = "rest_total_hits_as_int";
    static final String TYPED_KEYS = "typed_keys";
    private static final List<String> FLAGS = List.of("explain", "version", "seq_no_primary_term", "track_scores");
    private static final List<String> SCALARS =
            List.of("from", "size", "timeout", "terminate_after", "track_total_hits");
    private static final List<String> LISTS = List.of("stored_fields", "docvalue_fields", "stats");
    private static final List<String> SUGGESTION =
            List.of("suggest_field", "suggest_text", "suggest_size", "suggest_mode");

    public static final List<String> SOURCE = List.of("_source", "_source_includes", "_source_excludes");

    /** Those that {@link #options} reads. There are no remote clusters, so round trips to them need no saving. */
    public static final List<String> OPTIONS = List.of(
            "routing",
            "preference",
            "search_type",
            "scroll",
            "request_cache",
            "allow_partial_search_results",
            "batched_reduce_size",
            "max_concurrent_shard_requests",
            "pre_filter_shard_size",
            "ccs_minimize_roundtrips");

    /** Those that shape the reply. */
    public static final List<String> REPLY = List.of(TOTAL_AS_NUMBER, TYPED_KEYS);

    /** Those that {@link #body} reads. */
    public static final List<String> BODY =
            joined(List.of(UriQuery.NAMES, SOURCE, FLAGS, SCALARS, LISTS, SUGGESTION, List.of("sort")));

    private SearchParams() {}

    private static List<String> joined(List<List<String>> lists) {
        return lists.stream().flatMap(List::stream).toList();
    }

    /** The request's body, with what its parameters add. */
    public static JsonObject body(Request request) {
        JsonObject body = withSource(UriQuery.layOver(request.json(), request), request);
        for (String name : FLAGS) {
            body = request.has(name) ? body.with(name, request.bool(name)) : body;
        }
        for (String name : SCALARS) {
            body = request.has(name) ? body.with(name, scalar(name, request)) : body;
        }
        for (String name : LISTS) {
            body = request.has(name) ? body.with(name, request.list(name)) : body;
        }
        if (request.has("sort")) {
            List<Json> keys = new ArrayList<>(body.fields("search").list("sort"));
            request.list("sort").forEach(key -> keys.add(sortKey(key)));
            body = body.with("sort", keys);
        }
        return request.has("suggest_field") ? body.with("suggest", suggestion(request)) : body;
    }

    private static @Nullable Object scalar(String name, Request request) {
        return switch (name) {
            case "timeout" -> request.param(name);
            case "track_total_hits" -> request.required(name).isEmpty() ? "true" : request.param(name);
            default -> request.integer(name);
        };
    }

    static JsonObject withSource(JsonObject body, Request request) {
        SourceFilter filter = SourceFilter.fromParameters(
                request.param("_source"), request.param("_source_includes"), request.param("_source_excludes"));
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
        String field = request.required("suggest_field");
        JsonObject term = JsonObject.builder()
                .put("field", field)
                .putIfPresent("size", request.integer("suggest_size"))
                .putIfPresent("suggest_mode", request.param("suggest_mode"))
                .build();
        String text = request.has("suggest_text") ? request.param("suggest_text") : request.param("q");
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
            throw LarchException.illegalArgument("[" + TOTAL_AS_NUMBER
                    + "] cannot be used if the tracking of total hits is not accurate, got " + limit);
        }
        return body;
    }

    /** Reads {@link #OPTIONS} and {@code type}, from a request or from the header of a multi-search. */
    public static SearchOptions options(Function<String, @Nullable String> parameters) {
        String scroll = parameters.apply("scroll");
        SearchOptions defaults = SearchOptions.DEFAULT;
        return new SearchOptions(
                list(parameters.apply("type")),
                list(parameters.apply("routing")),
                parameters.apply("preference"),
                searchType(parameters.apply("search_type")),
                scroll == null ? null : Durations.parse(scroll, "scroll"),
                flag(parameters.apply("request_cache")),
                flag(parameters.apply("allow_partial_search_results")),
                Objects.requireNonNullElse(number(parameters, "batched_reduce_size"), defaults.batchedReduceSize()),
                Objects.requireNonNullElse(
                        number(parameters, "max_concurrent_shard_requests"), defaults.maxConcurrentShardRequests()),
                number(parameters, "pre_filter_shard_size"),
                Boolean.TRUE.equals(flag(parameters.apply(TOTAL_AS_NUMBER))));
    }

    /** Warns that types are deprecated if the path names any. */
    static void warnOfTypes(Request request, String kind) {
        if (request.has("type")) {
            RequestScope.warn("[types removal] Specifying types in " + kind + " requests is deprecated.");
        }
    }

    private static SearchType searchType(@Nullable String name) {
        return switch (name) {
            case null -> SearchType.QUERY_THEN_FETCH;
            case "query_then_fetch" -> SearchType.QUERY_THEN_FETCH;
            case "dfs_query_then_fetch" -> SearchType.DFS_QUERY_THEN_FETCH;
            case "scan" -> SearchType.SCAN;
            case "query_and_fetch", "dfs_query_and_fetch" ->
                throw LarchException.illegalArgument("Unsupported search type [" + name + "]");
            default -> throw LarchException.illegalArgument("No search type for [" + name + "]");
        };
    }

    private static List<String> list(@Nullable String text) {
        return text == null ? List.of() : Scalars.splitCommas(text);
    }

    private static @Nullable Boolean flag(@Nullable String text) {
        return text == null ? null : text.isEmpty() || Scalars.parseBoolean(text);
    }

    private static @Nullable Integer number(Function<String, @Nullable String> parameters, String name) {
        String text = parameters.apply(name);
        return text == null ? null : new JsonString(text).asInt(name);
    }
}
