package dev.larch.server.api.search;

import dev.larch.common.json.JsonObject;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.ParameterGroup;
import dev.larch.server.rest.ParameterValues;
import dev.larch.server.rest.Request;
import org.jspecify.annotations.Nullable;

/** The query that a URL gives in {@code q}, with its options. */
public final class UriQuery {
    static final Parameter<@Nullable String> TEXT = Parameter.text("q");
    private static final Parameter<@Nullable String> DEFAULT_FIELD = Parameter.text("df");
    private static final Parameter<@Nullable String> ANALYZER = Parameter.text("analyzer");
    private static final Parameter<@Nullable Boolean> ANALYZE_WILDCARD = Parameter.flag("analyze_wildcard");
    private static final Parameter<@Nullable String> DEFAULT_OPERATOR = Parameter.text("default_operator");
    private static final Parameter<@Nullable Boolean> LENIENT = Parameter.flag("lenient");

    /** A {@code query_string} query, or null if there is no {@code q}. */
    public static final ParameterGroup<@Nullable JsonObject> QUERY = new ParameterGroup<@Nullable JsonObject>(
            UriQuery::from, TEXT, DEFAULT_FIELD, ANALYZER, ANALYZE_WILDCARD, DEFAULT_OPERATOR, LENIENT);

    private UriQuery() {}

    private static @Nullable JsonObject from(ParameterValues values) {
        String text = values.get(TEXT);
        if (text == null) {
            return null;
        }
        JsonObject options = JsonObject.builder()
                .put("query", text)
                .putIfPresent("default_field", values.get(DEFAULT_FIELD))
                .putIfPresent("analyzer", values.get(ANALYZER))
                .putIfPresent("analyze_wildcard", values.get(ANALYZE_WILDCARD))
                .putIfPresent("default_operator", values.get(DEFAULT_OPERATOR))
                .putIfPresent("lenient", values.get(LENIENT))
                .build();
        return JsonObject.of("query_string", options);
    }

    /** The body with its query replaced, if there is a {@code q}. */
    static JsonObject layOver(JsonObject body, Request request) {
        JsonObject query = request.get(QUERY);
        return query == null ? body : body.with("query", query);
    }
}
