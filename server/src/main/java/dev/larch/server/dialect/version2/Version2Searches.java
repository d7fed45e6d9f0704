package dev.larch.server.dialect.version2;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.ContentFormat;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.text.Scalars;
import dev.larch.index.source.SourceFilter;
import dev.larch.search.rewrite.SearchWalker;
import dev.larch.server.dialect.step.SearchLines;
import dev.larch.server.dialect.step.Translation;
import dev.larch.server.dialect.version2.search.OldSearch;
import dev.larch.server.dialect.version2.search.ScrollIds;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Reply;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Searches in the 2.4 dialect. */
final class Version2Searches {
    private static final Parameter<List<String>> SCROLL_IDS = Parameter.list("scroll_id");

    private final SearchWalker walker;

    Version2Searches(SearchWalker walker) {
        this.walker = walker;
    }

    Reply explain(Translation call) {
        return call.rename("fields", "stored_fields").changeBody(walker::search).serve();
    }

    Reply count(Translation call) {
        return call.changeBody(walker::search)
                .serve(reply -> JsonEdit.of(reply)
                        .object("_shards", shards -> shards.without("skipped"))
                        .done());
    }

    /** A body that cannot be read is an invalid query, not a failed request. */
    Reply validate(Translation call) {
        try {
            call.changeBody(walker::search);
        } catch (LarchException unreadable) {
            return Reply.ok(JsonObject.of("valid", false).with("error", unreadable.reason()));
        }
        return call.serve();
    }

    Reply template(Translation call) {
        return multiTemplate(call.changeBody(Version2Searches::templateRequest));
    }

    Reply multiTemplate(Translation call) {
        return call.changeRenderedSearches(search -> OldSearch.withoutFieldsFromSource(search, walker))
                .serve();
    }

    /** A template stood under {@code template} or {@code inline}, or was named there by its id. */
    private static JsonObject templateRequest(JsonObject body) {
        JsonEdit request = JsonEdit.of(body).rename("inline", "source");
        Json template = request.take("template");
        if (template instanceof JsonObject object && object.size() == 1 && object.has("id")) {
            return request.put("id", object.get("id")).done();
        }
        if (template instanceof JsonString(String name) && !name.contains("{")) {
            throw LarchException.notImplemented("a template in a file, such as [" + name + "],");
        }
        return request.put("source", template).done();
    }

    Reply search(Translation call) {
        JsonEdit body = JsonEdit.of(call.json());
        String fields = call.take("fields");
        if (fields != null) {
            body.put("fields", Scalars.splitCommas(fields));
            SourceFilter source = SourceFilter.fromParameters(
                    call.take("_source"),
                    takeLast(call, "_source_includes", "_source_include"),
                    takeLast(call, "_source_excludes", "_source_exclude"));
            body.put(
                    "_source",
                    source == null
                            ? null
                            : source.enabled()
                                    ? JsonObject.of("includes", source.includes())
                                            .with("excludes", source.excludes())
                                    : Json.of(false));
        }
        String searchType = call.take("search_type");
        call.set("search_type", searchType(searchType, body));
        if ("count".equals(searchType)) {
            call.take("size");
        }
        OldSearch search = new OldSearch(body.done());
        call.body(search.body(walker));
        Reply reply = call.serve(search::reply);
        return search.fields().isEmpty() ? reply : reply.reshape(json -> ScrollIds.remember(json, search));
    }

    /** The search type as 7.10 knows it. {@code count} becomes a size of 0 in the body. */
    private static @Nullable String searchType(@Nullable String given, JsonEdit body) {
        if ("count".equals(given)) {
            body.put("size", 0);
            return null;
        }
        if (given != null && given.endsWith("query_and_fetch")) {
            throw LarchException.illegalArgument("Unsupported search type [" + given + "]");
        }
        return given;
    }

    /** Takes a parameter under both of its names, of which the second counts. */
    private static @Nullable String takeLast(Translation call, String first, String second) {
        return call.rename(second, first).take(first);
    }

    Reply multiSearch(Translation call) {
        String shared = call.take("search_type");
        List<OldSearch> searches = new ArrayList<>();
        call.changeSearches(lines -> {
            JsonEdit header = JsonEdit.of(lines.header())
                    .rename("searchType", "search_type")
                    .rename("query_cache", "request_cache");
            JsonEdit body = JsonEdit.of(lines.body());
            Json own = header.take("search_type");
            header.put("search_type", searchType(own == null ? shared : own.asString("search_type"), body));
            searches.add(new OldSearch(body.done()));
            return new SearchLines(header.done(), searches.getLast().body(walker));
        });
        return call.serve(reply -> {
            Iterator<OldSearch> next = searches.iterator();
            return JsonEdit.of(reply)
                    .object("responses", response -> next.next().reply(response.without("status")))
                    .done();
        });
    }

    /** The body could be the bare id. */
    static Reply scroll(Translation call) {
        String text = new String(call.request().body(), StandardCharsets.UTF_8).strip();
        boolean bare =
                !text.isEmpty() && !text.startsWith("{") && call.request().bodyFormat() == ContentFormat.JSON;
        JsonObject body = bare ? JsonObject.of("scroll_id", text) : call.json();
        List<String> ids = new ArrayList<>(
                body.has("scroll_id") ? List.of() : call.request().get(SCROLL_IDS));
        body.fields("scroll").strings("scroll_id").forEach(id -> ids.addAll(Scalars.splitCommas(id)));
        if (ids.isEmpty()) {
            return call.serve();
        }
        call.take("scroll_id");
        if (call.operation() == Operation.CLEAR_SCROLL) {
            call.body(
                    body.with("scroll_id", ids.stream().map(ScrollIds::nativeId).toList()));
            return call.serve(_ -> JsonObject.EMPTY);
        }
        OldSearch search = ScrollIds.searchOf(ids.getFirst());
        call.body(body.with("scroll_id", ScrollIds.nativeId(ids.getFirst())));
        return call.serve(reply -> ScrollIds.remember(search.reply(reply), search));
    }
}
