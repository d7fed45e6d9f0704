package dev.larch.server.dialect.v2;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.ContentFormat;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.index.source.SourceFilter;
import dev.larch.server.dialect.edge.Translation;
import dev.larch.server.dialect.old.OldQueries;
import dev.larch.server.dialect.old.OldSearches;
import dev.larch.server.rest.Reply;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads in the 2.4 dialect. */
final class Version2Searches {
    private Version2Searches() {}

    static Reply serve(Version2Call call) {
        Translation translation = call.translation();
        return switch (translation.action()) {
            case "indices:data/read/search" -> call.request().path().endsWith("_count") ? count(call) : search(call);
            case "indices:data/read/msearch" -> multiSearch(call);
            case "indices:data/read/scroll", "indices:data/read/scroll/clear" -> scroll(call);
            case "indices:data/read/explain" -> {
                translation.rename("fields", "stored_fields").changeBody(Version2Searches::queryBody);
                yield call.serve();
            }
            case "indices:admin/validate/query" -> validate(call);
            case "indices:data/read/search/template" -> {
                translation.changeBody(RemovedScriptRoutes::templateRequest);
                yield call.serve();
            }
            case "indices:data/read/mget" -> {
                translation.changeBody(
                        body -> JsonEdit.of(body).drop("index", "type").done());
                yield call.serve();
            }
            default -> call.serve();
        };
    }

    static JsonObject queryBody(JsonObject body) {
        return JsonEdit.of(body).object("query", OldQueries::query).done();
    }

    private static Reply count(Version2Call call) {
        call.translation().changeBody(Version2Searches::queryBody);
        return call.serve(reply -> JsonEdit.of(reply)
                .object("_shards", shards -> shards.without("skipped"))
                .done());
    }

    /** A body that cannot be read is an invalid query, not a failed request. */
    private static Reply validate(Version2Call call) {
        try {
            call.translation().changeBody(Version2Searches::queryBody);
        } catch (LarchException unreadable) {
            return Reply.ok(JsonObject.of("valid", false).with("error", unreadable.reason()));
        }
        return call.serve();
    }

    private static Reply search(Version2Call call) {
        Translation translation = call.translation();
        JsonEdit body = JsonEdit.of(translation.json());
        String fields = translation.take("fields");
        if (fields != null) {
            body.put("fields", Scalars.splitCommas(fields));
            SourceFilter source = SourceFilter.fromParameters(
                    translation.take("_source"),
                    translation.take("_source_includes"),
                    translation.take("_source_excludes"));
            body.put(
                    "_source",
                    source == null
                            ? null
                            : source.enabled()
                                    ? JsonObject.of("includes", source.includes())
                                            .with("excludes", source.excludes())
                                    : Json.of(false));
        }
        String searchType = translation.take("search_type");
        translation.set("search_type", searchType(searchType, body));
        if ("count".equals(searchType)) {
            translation.take("size");
        }
        OldSearches search = new OldSearches(body.done());
        translation.body(search.body());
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

    private static Reply multiSearch(Version2Call call) {
        String shared = call.translation().take("search_type");
        List<OldSearches> searches = new ArrayList<>();
        call.translation().changePairs(pair -> {
            JsonEdit header = JsonEdit.of(pair.getFirst())
                    .rename("searchType", "search_type")
                    .rename("query_cache", "request_cache");
            JsonEdit body = JsonEdit.of(pair.getLast());
            Json own = header.take("search_type");
            header.put("search_type", searchType(own == null ? shared : own.asString("search_type"), body));
            searches.add(new OldSearches(body.done()));
            return List.of(header.done(), searches.getLast().body());
        });
        Iterator<OldSearches> next = searches.iterator();
        return call.serve(reply -> JsonEdit.of(reply)
                .object("responses", response -> next.next().reply(response.without("status")))
                .done());
    }

    /** The body could be the bare id. */
    private static Reply scroll(Version2Call call) {
        Translation translation = call.translation();
        String text = new String(call.request().body(), StandardCharsets.UTF_8).strip();
        boolean bare =
                !text.isEmpty() && !text.startsWith("{") && call.request().bodyFormat() == ContentFormat.JSON;
        JsonObject body = bare ? JsonObject.of("scroll_id", text) : translation.json();
        List<String> ids = new ArrayList<>(
                body.has("scroll_id") ? List.of() : call.request().list("scroll_id"));
        body.fields("scroll").strings("scroll_id").forEach(id -> ids.addAll(Scalars.splitCommas(id)));
        if (ids.isEmpty()) {
            return call.serve();
        }
        translation.take("scroll_id");
        if (translation.action().endsWith("clear")) {
            translation.body(
                    body.with("scroll_id", ids.stream().map(ScrollIds::nativeId).toList()));
            return call.serve(_ -> JsonObject.EMPTY);
        }
        OldSearches search = ScrollIds.searchOf(ids.getFirst());
        translation.body(body.with("scroll_id", ScrollIds.nativeId(ids.getFirst())));
        return call.serve(reply -> ScrollIds.remember(search.reply(reply), search));
    }
}
