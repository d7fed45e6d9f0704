package dev.larch.server.dialect;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.json.JsonText;
import dev.larch.server.dialect.old.OldBool;
import java.util.Base64;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The little that a query of Elasticsearch 6 means differently in 7.10. Above all, a {@code bool} in a filter needs one
 * of its {@code should} clauses, and whatever stands inside a filter is in one too.
 */
final class Version6Queries {
    private Version6Queries() {}

    static JsonObject query(JsonObject query) {
        return rewrite(query, false);
    }

    static JsonObject filter(JsonObject filter) {
        return rewrite(filter, true);
    }

    private static JsonObject rewrite(JsonObject query, boolean filtering) {
        JsonEdit edit = JsonEdit.of(query);
        for (String type : query.keys()) {
            edit.object(
                    type,
                    options -> options(type, JsonEdit.of(options), filtering).done());
        }
        return edit.done();
    }

    private static JsonEdit options(String type, JsonEdit options, boolean filtering) {
        UnaryOperator<JsonObject> inner = query -> rewrite(query, filtering);
        return switch (type) {
            case "bool" -> OldBool.rewrite(options, filtering, Version6Queries::rewrite);
            case "constant_score" -> options.object("filter", Version6Queries::filter);
            case "dis_max" -> options.object("queries", inner);
            case "boosting" -> options.object("positive", inner).object("negative", inner);
            case "nested", "has_child", "has_parent" ->
                options.object("query", inner).object("inner_hits", Version6Searches::search);
            case "function_score" ->
                options.object("query", inner)
                        .object(
                                "functions",
                                function -> JsonEdit.of(function)
                                        .object("filter", inner)
                                        .done());
            case "wrapper" -> options.put("query", wrapped(options, inner));
            case "query_string" ->
                options.drop(
                        "use_dis_max",
                        "split_on_whitespace",
                        "auto_generate_phrase_queries",
                        "all_fields",
                        "lowercase_expanded_terms",
                        "locale");
            case "multi_match" -> options.drop("use_dis_max");
            default -> options;
        };
    }

    /** Null for what is no JSON in Base64, which is left for the parser to read or refuse. */
    private static @Nullable String wrapped(JsonEdit wrapper, UnaryOperator<JsonObject> rewrite) {
        if (!(wrapper.get("query") instanceof JsonString(String encoded))) {
            return null;
        }
        try {
            JsonObject query = JsonText.parseObject(Base64.getDecoder().decode(encoded));
            return Base64.getEncoder().encodeToString(JsonText.bytes(rewrite.apply(query)));
        } catch (IllegalArgumentException | LarchException _) {
            return null;
        }
    }
}
