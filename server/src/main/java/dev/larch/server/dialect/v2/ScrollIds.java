package dev.larch.server.dialect.v2;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.server.dialect.old.OldSearches;
import java.util.Base64;

/** Carries a search's {@code fields} along in its scroll id, since each later page must be reshaped by them too. */
final class ScrollIds {
    private static final char SEPARATOR = '~';

    private ScrollIds() {}

    static JsonObject remember(JsonObject reply, OldSearches search) {
        if (search.fields().isEmpty()) {
            return reply;
        }
        String suffix =
                SEPARATOR + Base64.getUrlEncoder().withoutPadding().encodeToString(JsonText.bytes(search.hitShape()));
        return JsonEdit.of(reply)
                .change("_scroll_id", id -> Json.of(id.asString("_scroll_id") + suffix))
                .done();
    }

    static String nativeId(String id) {
        int separator = id.indexOf(SEPARATOR);
        return separator < 0 ? id : id.substring(0, separator);
    }

    static OldSearches searchOf(String id) {
        int separator = id.indexOf(SEPARATOR);
        return new OldSearches(
                separator < 0
                        ? JsonObject.EMPTY
                        : JsonText.parseObject(Base64.getUrlDecoder().decode(id.substring(separator + 1))));
    }
}
