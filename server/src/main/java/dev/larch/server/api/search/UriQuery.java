package dev.larch.server.api.search;

import dev.larch.common.json.JsonObject;
import dev.larch.server.rest.Request;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The query that a URL gives in {@code q}, with its options. */
public final class UriQuery {
    public static final List<String> NAMES =
            List.of("q", "df", "analyzer", "analyze_wildcard", "default_operator", "lenient");

    private UriQuery() {}

    /** A {@code query_string} query, or null if there is no {@code q}. */
    public static @Nullable JsonObject from(Request request) {
        String text = request.param("q");
        if (text == null) {
            return null;
        }
        JsonObject options = JsonObject.builder()
                .put("query", text)
                .putIfPresent("default_field", request.param("df"))
                .putIfPresent("analyzer", request.param("analyzer"))
                .putIfPresent("analyze_wildcard", request.bool("analyze_wildcard"))
                .putIfPresent("default_operator", request.param("default_operator"))
                .putIfPresent("lenient", request.bool("lenient"))
                .build();
        return JsonObject.of("query_string", options);
    }

    /** The body with its query replaced, if there is a {@code q}. */
    static JsonObject layOver(JsonObject body, Request request) {
        JsonObject query = from(request);
        return query == null ? body : body.with("query", query);
    }
}
