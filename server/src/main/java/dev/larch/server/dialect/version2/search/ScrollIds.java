package dev.larch.server.dialect.version2.search;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import java.util.Base64;

/** Carries a search's {@code fields} along in its scroll id, since each later page must be reshaped by them too. */
public final class ScrollIds {
    private static final char SEPARATOR = '~';

    private ScrollIds() {}

    public static JsonObject remember(JsonObject reply, OldSearch search) {
        if (search.fields().isEmpty()) {
            return reply;
        }
        String suffix =
                SEPARATOR + Base64.getUrlEncoder().withoutPadding().encodeToString(JsonText.bytes(search.hitShape()));
        return JsonEdit.of(reply)
                .change("_scroll_id", id -> Json.of(id.asString("_scroll_id") + suffix))
                .done();
    }

    public static String nativeId(String id) {
        int separator = id.indexOf(SEPARATOR);
        return separator < 0 ? id : id.substring(0, separator);
    }

    public static OldSearch searchOf(String id) {
        int separator = id.indexOf(SEPARATOR);
        return new OldSearch(
                separator < 0
                        ? JsonObject.EMPTY
                        : JsonText.parseObject(Base64.getUrlDecoder().decode(id.substring(separator + 1))));
    }
}
