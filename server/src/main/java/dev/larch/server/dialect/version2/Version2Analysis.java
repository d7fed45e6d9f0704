package dev.larch.server.dialect.version2;

import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.server.dialect.step.Translation;
import dev.larch.server.rest.Reply;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The analyze API in the 2.4 dialect. */
final class Version2Analysis {
    private Version2Analysis() {}

    /** The options were parameters, and the body could be the bare text. */
    static Reply analyze(Translation call) {
        String text = new String(call.request().body(), StandardCharsets.UTF_8);
        JsonEdit body = JsonEdit.of(
                text.isEmpty() || text.stripLeading().startsWith("{") ? call.json() : JsonObject.of("text", text));
        for (String name : List.of("text", "analyzer", "tokenizer", "field", "explain")) {
            body.putIfAbsent(name, call.take(name));
        }
        for (String name : List.of(
                "filter", "filters", "token_filter", "token_filters", "char_filter", "char_filters", "attributes")) {
            String names = call.take(name);
            body.putIfAbsent(name, names == null ? null : Scalars.splitCommas(names));
        }
        body.rename("filters", "filter").rename("token_filter", "filter").rename("token_filters", "filter");
        return call.body(body.rename("char_filters", "char_filter").done()).serve();
    }
}
