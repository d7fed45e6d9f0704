package dev.larch.server.dialect.version2;

import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.server.dialect.step.Translation;
import dev.larch.server.rest.InnerRequests;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.RawRequest;
import dev.larch.server.rest.Reply;
import java.util.List;

/** Listing aliases in the 2.4 dialect. */
final class Version2Aliases {
    /** Set by {@link Version2Paths} for {@code _aliases}, which lists an index even if no alias of it matches. */
    static final String LIST_ALL_INDICES = "_list_all_indices";

    private static final Parameter<String> INDEX_OR_ALL = Parameter.text("index", "_all");

    private final InnerRequests next;

    Version2Aliases(InnerRequests next) {
        this.next = next;
    }

    /** An alias that a named index lacks was no error. */
    Reply get(Translation call) {
        boolean listAll = call.take(LIST_ALL_INDICES) != null;
        Reply reply = call.serve();
        if (call.request().method().equals("HEAD")) {
            return reply;
        }
        JsonObject answer = reply.json();
        JsonObject found = reply.status() == 200 ? answer : FoundParts.of(answer);
        if (listAll) {
            String names = call.request().get(INDEX_OR_ALL);
            JsonObject everyAlias = next.serve(RawRequest.internal("GET", List.of(names, "_alias")))
                    .json();
            return Reply.ok(JsonEdit.values(everyAlias, _ -> JsonObject.of("aliases", JsonObject.EMPTY))
                    .deepMerge(found));
        }
        JsonObject withAliases = FoundParts.having("aliases", found);
        if (withAliases.isEmpty() && !call.has("index")) {
            return reply;
        }
        return Reply.ok(call.has("name") ? withAliases : found);
    }
}
