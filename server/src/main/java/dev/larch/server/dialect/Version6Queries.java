package dev.larch.server.dialect;

import dev.larch.common.json.JsonObject;
import dev.larch.server.dialect.old.Edit;
import dev.larch.server.dialect.old.OldBool;

/** The little that a search of Elasticsearch 6 means differently in 7.10. */
final class Version6Queries {
    private Version6Queries() {}

    static JsonObject search(JsonObject body) {
        return Edit.of(body)
                .object("query", query -> query(query, false))
                .object("post_filter", filter -> query(filter, true))
                .done();
    }

    private static JsonObject query(JsonObject query, boolean filtering) {
        return Edit.of(query)
                .object(
                        "bool",
                        bool -> OldBool.rewrite(Edit.of(bool), filtering, Version6Queries::query)
                                .done())
                .object(
                        "constant_score",
                        inner -> Edit.of(inner)
                                .object("filter", filter -> query(filter, true))
                                .done())
                .object(
                        "nested",
                        inner -> Edit.of(inner)
                                .object("query", nested -> query(nested, filtering))
                                .done())
                .object(
                        "function_score",
                        inner -> Edit.of(inner)
                                .object("query", scored -> query(scored, filtering))
                                .done())
                .object(
                        "query_string",
                        options -> Edit.of(options)
                                .drop(
                                        "use_dis_max",
                                        "split_on_whitespace",
                                        "auto_generate_phrase_queries",
                                        "all_fields",
                                        "lowercase_expanded_terms",
                                        "locale")
                                .done())
                .object("multi_match", options -> options.without("use_dis_max"))
                .done();
    }
}
