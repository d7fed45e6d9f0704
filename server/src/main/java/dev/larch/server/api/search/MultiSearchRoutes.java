package dev.larch.server.api.search;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.json.JsonWritable;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.search.SearchOptions;
import dev.larch.node.search.SearchResponse;
import dev.larch.node.search.Searches;
import dev.larch.search.request.SearchRequest;
import dev.larch.server.api.parameters.IndexParameters;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Declaration;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.ParameterGroup;
import dev.larch.server.rest.ParameterValues;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** {@code _msearch}: lines that alternate between a header and the body of a search. */
public record MultiSearchRoutes(Searches searches) {
    private static final Parameter<Integer> MAX_CONCURRENT_SEARCHES = Parameter.integer("max_concurrent_searches", 10);
    private static final ParameterGroup<SearchOptions> OPTIONS =
            SearchParams.OPTIONS.without(SearchParams.SCROLL, SearchParams.BATCHED_REDUCE_SIZE);

    /** A header may give these options, but the URL may not. */
    private static final List<Parameter<?>> OF_HEADERS_ALONE =
            List.of(SearchParams.PREFERENCE, SearchParams.REQUEST_CACHE, SearchParams.ALLOW_PARTIAL_RESULTS);

    /** Those that {@link #search} reads or ignores. */
    public static final Declaration PARAMETERS = Declaration.all(
            IndexParameters.STRICT_OPEN,
            OPTIONS.without(OF_HEADERS_ALONE.toArray(new Parameter<?>[0])),
            MAX_CONCURRENT_SEARCHES,
            SearchParams.TYPED_KEYS,
            SearchParams.MINIMIZE_ROUNDTRIPS);

    private static final Set<String> HEADER_KEYS = Set.of(
            "index",
            "type",
            "search_type",
            "preference",
            "routing",
            "request_cache",
            "allow_partial_search_results",
            "ccs_minimize_roundtrips",
            "expand_wildcards",
            "ignore_unavailable",
            "ignore_throttled",
            "allow_no_indices");

    private record Item(IndexSelection selection, SearchOptions options, JsonObject body) {}

    public void register(Routes routes) {
        routes.endpoint(Operation.MULTI_SEARCH, Right.READ, request -> search(request, _ -> {}, body -> body))
                .getOrPost("/_msearch", "/{index}/_msearch", "/{index}/{type}/_msearch")
                .takes(PARAMETERS)
                .body(BodyRule.LINES)
                .cancellable();
    }

    /**
     * @param check sees every body line first; what it throws fails the whole request
     * @param toSearch turns a body line into the body of a search; what it throws fails that search alone
     */
    public Reply search(Request request, Consumer<JsonObject> check, UnaryOperator<JsonObject> toSearch) {
        long startNanos = System.nanoTime();
        boolean totalAsNumber = request.get(SearchParams.TOTAL_AS_NUMBER);
        boolean typedKeys = request.get(SearchParams.TYPED_KEYS);
        int atOnce = request.get(MAX_CONCURRENT_SEARCHES);
        if (atOnce < 1) {
            throw LarchException.illegalArgument("maxConcurrentSearchRequests must be positive");
        }
        List<Item> items = items(request);
        items.forEach(item -> check.accept(item.body));
        if (totalAsNumber) {
            items.forEach(item -> SearchParams.countingInFull(item.body));
        }
        request.describe(() -> "requests[" + items.size() + "]");
        List<JsonWritable> responses =
                searches.runAll(items, atOnce, item -> answer(item, toSearch, totalAsNumber, typedKeys));
        long tookMillis = SearchResponse.toTook(System.nanoTime() - startNanos);
        return Reply.ok(out -> {
            out.beginObject().field("took", tookMillis).beginArray("responses");
            responses.forEach(response -> response.writeTo(out));
            out.endArray().endObject();
        });
    }

    private JsonWritable answer(
            Item item, UnaryOperator<JsonObject> toSearch, boolean totalAsNumber, boolean typedKeys) {
        try {
            JsonObject body = toSearch.apply(item.body);
            SearchRequest search =
                    searches.parse(item.selection, totalAsNumber ? SearchParams.countingInFull(body) : body);
            SearchResponse response = searches.search(item.selection, search, item.options);
            return out -> {
                response.writeMembers(out.beginObject(), totalAsNumber, typedKeys);
                out.field("status", 200).endObject();
            };
        } catch (RuntimeException failure) {
            LarchException error = LarchException.from(failure);
            return out -> out.beginObject()
                    .field("error", ErrorJson.describeWithRootCause(error))
                    .field("status", error.status())
                    .endObject();
        }
    }

    private static List<Item> items(Request request) {
        List<JsonObject> lines = lines(request.body());
        if (lines.size() % 2 == 1 && lines.getLast().isEmpty()) {
            lines.removeLast();
        }
        if (lines.isEmpty()) {
            throw LarchException.validation("no requests added");
        }
        if (lines.size() % 2 == 1) {
            throw LarchException.illegalArgument("The last header of the msearch request has no search after it");
        }
        List<Item> items = new ArrayList<>();
        for (int line = 0; line < lines.size(); line += 2) {
            Map<String, String> header = header(lines.get(line));
            ParameterValues values =
                    parameter -> header.containsKey(parameter.name()) || OF_HEADERS_ALONE.contains(parameter)
                            ? header.get(parameter.name())
                            : request.text(parameter);
            SearchOptions options = values.get(OPTIONS);
            if (!options.types().isEmpty()) {
                RequestScope.warn("[types removal] Specifying types in multi search requests is deprecated.");
            }
            items.add(new Item(values.get(IndexParameters.STRICT_OPEN), options, lines.get(line + 1)));
        }
        return items;
    }

    /** A blank line is an empty header, except at the end, or at the start if that leaves a header without a search. */
    private static List<JsonObject> lines(byte[] body) {
        List<JsonObject> lines = new ArrayList<>();
        int end = body.length;
        while (end > 0 && isSpace(body[end - 1])) {
            end--;
        }
        int start = 0;
        while (start < end) {
            int stop = start;
            boolean blank = true;
            while (stop < end && body[stop] != '\n') {
                blank &= isSpace(body[stop++]);
            }
            lines.add(blank ? JsonObject.EMPTY : line(body, start, stop, lines.size() + 1));
            start = stop + 1;
        }
        if (lines.size() % 2 == 1 && body[0] == '\n') {
            lines.removeFirst();
        }
        return lines;
    }

    private static boolean isSpace(byte code) {
        return code == ' ' || code == '\t' || code == '\r' || code == '\n';
    }

    private static JsonObject line(byte[] body, int start, int stop, int number) {
        try {
            return JsonText.parse(body, start, stop - start).asObject("msearch line");
        } catch (LarchException malformed) {
            throw malformed.with("line", number);
        }
    }

    private static Map<String, String> header(JsonObject line) {
        Map<String, String> header = new HashMap<>();
        line.forEach((key, value) -> {
            String name = switch (key) {
                case "indices" -> "index";
                case "types" -> "type";
                default -> key.replaceAll("(?<=[a-z])([A-Z])", "_$1").toLowerCase(Locale.ROOT);
            };
            if (!HEADER_KEYS.contains(name)) {
                throw LarchException.illegalArgument("key [" + key + "] is not supported in the metadata section");
            }
            if (!value.isNull()) {
                header.put(name, String.join(",", value.asStrings(key)));
            }
        });
        return header;
    }
}
