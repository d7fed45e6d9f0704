package dev.larch.search.request;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.search.hits.HitsRequest;
import dev.larch.search.query.DocumentLookup;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps one hit for each value of a field, and may list others of the same group under it. */
public record CollapseRequest(String field, List<Expansion> expansions, int maxConcurrentSearches) {
    /** A named list of a group's documents, which may itself be collapsed by a second field. */
    public record Expansion(
            String name, HitsRequest hits, @Nullable CollapseRequest collapse) {}

    static CollapseRequest parse(JsonObject json, boolean mayExpand, @Nullable DocumentLookup lookup) {
        JsonFields fields = json.fields("collapse");
        String field = fields.requiredString("field");
        if (!mayExpand) {
            fields.finish(_ -> ErrorCode.X_CONTENT_PARSE.error("the collapse of [inner_hits] takes only [field]"));
            return new CollapseRequest(field, List.of(), 1);
        }
        CollapseRequest request = new CollapseRequest(
                field,
                fields.list("inner_hits").stream()
                        .map(element -> expansion(element, field, lookup))
                        .toList(),
                fields.integer("max_concurrent_group_searches", 8));
        fields.finish();
        if (request.maxConcurrentSearches < 1) {
            throw LarchException.illegalArgument("max_concurrent_group_searches must be positive");
        }
        return request;
    }

    private static Expansion expansion(Json json, String field, @Nullable DocumentLookup lookup) {
        JsonFields fields = json.asObject("inner_hits").fields("inner_hits");
        JsonObject inner = fields.object("collapse");
        Expansion expansion = new Expansion(
                fields.string("name", field),
                HitsRequest.parse(fields, HitsRequest.DEFAULT_INNER_SIZE, lookup),
                inner == null ? null : parse(inner, false, lookup));
        fields.bool("ignore_unmapped");
        fields.finish();
        return expansion;
    }
}
