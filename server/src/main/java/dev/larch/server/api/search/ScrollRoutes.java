package dev.larch.server.api.search;

import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.unit.Durations;
import dev.larch.node.search.Scrolls;
import dev.larch.node.search.SearchResponse;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code _search/scroll}. */
public record ScrollRoutes(Scrolls scrolls) {
    private static final String ID_KEY = "scroll_id";
    private static final Parameter<@Nullable String> SCROLL_ID = Parameter.text("scroll_id");
    private static final Parameter<@Nullable String> KEEP_ALIVE = Parameter.text("scroll");
    private static final Parameter<List<String>> SCROLL_IDS = Parameter.list("scroll_id");

    public void register(Routes routes) {
        routes.endpoint(Operation.SCROLL, Right.ANY, this::next)
                .getOrPost("/_search/scroll", "/_search/scroll/{scroll_id}")
                .takes(KEEP_ALIVE, SCROLL_ID, SearchParams.TOTAL_AS_NUMBER)
                .body(BodyRule.OPTIONAL)
                .cancellable()
                .onPool(Pool.SEARCH);
        routes.endpoint(Operation.CLEAR_SCROLL, Right.ANY, this::clear)
                .delete("/_search/scroll", "/_search/scroll/{scroll_id}")
                .takes(SCROLL_IDS)
                .body(BodyRule.OPTIONAL);
    }

    private Reply next(Request request) {
        JsonFields body = request.json().fields("scroll");
        String id = body.has(ID_KEY) ? body.string(ID_KEY) : request.get(SCROLL_ID);
        String keepAlive = body.has("scroll") ? body.string("scroll") : request.get(KEEP_ALIVE);
        body.finish(ScrollRoutes::unknown);
        if (id == null) {
            throw LarchException.validation("scrollId is missing");
        }
        SearchResponse page = scrolls.next(id, keepAlive == null ? null : Durations.parse(keepAlive, "scroll"));
        return SearchRoutes.reply(page, request.get(SearchParams.TOTAL_AS_NUMBER), false);
    }

    private Reply clear(Request request) {
        JsonFields body = request.json().fields("clear_scroll");
        List<String> ids = body.has(ID_KEY) ? body.strings(ID_KEY) : request.get(SCROLL_IDS);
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
