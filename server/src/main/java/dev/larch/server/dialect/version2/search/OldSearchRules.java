package dev.larch.server.dialect.version2.search;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.search.rewrite.SearchRules;
import dev.larch.server.dialect.version2.script.OldScripts;
import java.util.Set;
import java.util.function.UnaryOperator;

/** How the parts of a search of Elasticsearch 1.x or 2.x are written in 6.8. */
public final class OldSearchRules implements SearchRules {
    /** These came after Groovy, so their scripts are Painless already. */
    private static final Set<String> LATER_TYPES =
            Set.of("script_score", "terms_set", "intervals", "composite", "weighted_avg");

    private final OldQueries queries;

    /** {@code renderer} takes the body of {@code _render/template} and returns the output. */
    public OldSearchRules(UnaryOperator<JsonObject> renderer) {
        this.queries = new OldQueries(renderer);
    }

    @Override
    public JsonObject query(JsonObject query, boolean filtering) {
        return queries.rewrite(query);
    }

    @Override
    public JsonObject afterQuery(JsonObject query, boolean filtering) {
        return filtering && query.has("wrapper") ? FilterContexts.shielded(query) : query;
    }

    @Override
    public JsonObject aggregation(String type, JsonObject options) {
        return OldAggregations.options(type, options);
    }

    /** The scripts of {@code scripted_metric} share the {@code params} beside them. */
    @Override
    public void script(JsonEdit owner, String key, String type) {
        if (!LATER_TYPES.contains(type)) {
            OldScripts.gather(owner, key, !type.equals("scripted_metric"));
        }
    }

    @Override
    public JsonObject innerHits(JsonObject options) {
        return OldSearch.hitOptions(JsonEdit.of(options))
                .rename("fields", "stored_fields")
                .done();
    }

    @Override
    public JsonObject sortKey(JsonObject options) {
        JsonEdit key = JsonEdit.of(options).rename("sort_mode", "mode").drop("coerce", "normalize", "ignore_malformed");
        Json ignoreUnmapped = key.take("ignore_unmapped");
        Json reverse = key.take("reverse");
        return key.putIfAbsent(
                        "unmapped_type",
                        ignoreUnmapped != null && ignoreUnmapped.asBoolean("ignore_unmapped") ? "long" : null)
                .putIfAbsent("order", reverse != null && reverse.asBoolean("reverse") ? "desc" : null)
                .replace("distance_type", "sloppy_arc", "arc")
                .done();
    }

    @Override
    public JsonObject highlighter(JsonObject options) {
        return JsonEdit.of(options)
                .replace("type", "postings", "unified")
                .replace("type", "highlighter", "plain")
                .replace("type", "fast-vector-highlighter", "fvh")
                .done();
    }

    /** A completion took its prefix as {@code text}, which 7.10 still reads, and its contexts as {@code context}. */
    @Override
    public JsonObject suggestion(JsonObject suggestion) {
        return JsonEdit.of(suggestion)
                .object(
                        "completion",
                        options -> JsonEdit.of(options)
                                .rename("context", "contexts")
                                .done())
                .done();
    }
}
