package dev.larch.server.api.search;

import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.unit.Durations;
import dev.larch.node.search.Scrolls;
import dev.larch.node.search.SearchResponse;
import dev.larch.node.search.Searches;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.List;

/** {@code _search/scroll}. */
final class ScrollRoutes {
    private static final String SCROLL_ID = "scroll_id";

    private final Scrolls scrolls;

    private ScrollRoutes(Scrolls scrolls) {
        this.scrolls = scrolls;
    }

    static void register(Routes routes, Searches searches) {
        ScrollRoutes handlers = new ScrollRoutes(searches.scrolls());
        routes.endpoint(Operation.SCROLL, Right.ANY, handlers::next)
                .getOrPost("/_search/scroll", "/_search/scroll/{scroll_id}")
                .params("scroll", SCROLL_ID, SearchParams.TOTAL_AS_NUMBER)
                .body(BodyRule.OPTIONAL)
                .cancellable()
                .onPool(Pool.SEARCH);
        routes.endpoint(Operation.CLEAR_SCROLL, Right.ANY, handlers::clear)
                .delete("/_search/scroll", "/_search/scroll/{scroll_id}")
                .params(SCROLL_ID)
                .body(BodyRule.OPTIONAL);
    }

    private Reply next(Request request) {
        JsonFields body = request.json().fields("scroll");
        String id = body.has(SCROLL_ID) ? body.string(SCROLL_ID) : request.param(SCROLL_ID);
        String keepAlive = body.has("scroll") ? body.string("scroll") : request.param("scroll");
        body.finish(ScrollRoutes::unknown);
        if (id == null) {
            throw LarchException.validation("scrollId is missing");
        }
        SearchResponse page = scrolls.next(id, keepAlive == null ? null : Durations.parse(keepAlive, "scroll"));
        return SearchRoutes.reply(page, request.bool(SearchParams.TOTAL_AS_NUMBER, false), false);
    }

    private Reply clear(Request request) {
        JsonFields body = request.json().fields("clear_scroll");
        List<String> ids = body.has(SCROLL_ID) ? body.strings(SCROLL_ID) : request.list(SCROLL_ID);
        body.finish(ScrollRoutes::unknown);
        if (ids.isEmpty()) {
            throw LarchException.validation("no scroll ids specified");
        }
        Scrolls.Cleared cleared = ids.equals(List.of("_all")) ? scrolls.clearAll() : scrolls.clear(ids);
        return Reply.of(
                cleared.freed() == 0 ? 404 : 200,
                JsonObject.of("succeeded", cleared.succeeded()).with("num_freed", cleared.freed()));
    }

    private static LarchException unknown(String key) {
        return LarchException.illegalArgument("Unknown parameter [" + key + "] in request body");
    }
}
