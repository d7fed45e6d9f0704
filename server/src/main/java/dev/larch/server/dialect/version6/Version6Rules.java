package dev.larch.server.dialect.version6;

import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.search.rewrite.RequiredShould;
import dev.larch.search.rewrite.SearchRules;
import java.util.List;
import java.util.Map;

/** The little that a query of Elasticsearch 6 means differently in 7.10. */
final class Version6Rules implements SearchRules {
    /** Options that 6.8 took and ignored, and that 7.10 refuses. */
    private static final Map<String, List<String>> IGNORED = Map.of(
            "bool", List.of("disable_coord"),
            "multi_match", List.of("use_dis_max"),
            "query_string",
                    List.of(
                            "use_dis_max",
                            "split_on_whitespace",
                            "auto_generate_phrase_queries",
                            "all_fields",
                            "lowercase_expanded_terms",
                            "locale"));

    private final SearchRules requiredShould = new RequiredShould();

    @Override
    public JsonObject query(JsonObject query, boolean filtering) {
        JsonObject current = query;
        for (String type : query.keys()) {
            if (IGNORED.containsKey(type) && query.get(type) instanceof JsonObject options) {
                JsonEdit kept = JsonEdit.of(options);
                IGNORED.get(type).forEach(kept::drop);
                current = current.with(type, kept.done());
            }
        }
        return requiredShould.query(current, filtering);
    }
}
