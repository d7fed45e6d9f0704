package dev.larch.search.query.similar;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.search.query.QueryClause;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A document that {@code more_like_this} takes words from.
 *
 * @param id null for a document that the request itself holds
 * @param fields the fields to read, where they differ from those of the query
 * @param analyzers the analyzer to use for a field in place of its own
 */
public record LikeItem(
        @Nullable String index,
        @Nullable String type,
        @Nullable String id,
        JsonObject source,
        List<String> fields,
        Map<String, String> analyzers) {

    static LikeItem parse(QueryClause clause, JsonObject json) {
        JsonFields fields = json.fields("more_like_this item");
        String index = fields.string("_index");
        String type = fields.string("_type");
        String id = fields.string("_id");
        String routing = fields.string("routing", fields.string("_routing", ""));
        JsonObject source = fields.object("doc");
        List<String> names = fields.strings("fields");
        Map<String, String> analyzers = new HashMap<>();
        fields.objectOrEmpty("per_field_analyzer").forEach((field, name) -> analyzers.put(field, name.asString(field)));
        fields.raw("version");
        fields.raw("version_type");
        fields.finish(key -> ErrorCode.PARSE.error("failed to parse More Like This item. unknown field [" + key + "]"));
        if ((id == null) == (source == null)) {
            throw ErrorCode.PARSE.error("failed to parse More Like This item. "
                    + (id == null
                            ? "neither [id] nor [doc] is specified!"
                            : "either [id] or [doc] can be specified, but not both!"));
        }
        if (type != null) {
            RequestScope.warn("[types removal] Types are deprecated in [more_like_this] queries. The type should no"
                    + " longer be specified in the [like] and [unlike] sections.");
        }
        if (id != null) {
            source = clause.lookUp(index, type, id, routing.isEmpty() ? null : routing);
        }
        return new LikeItem(index, type, id, source == null ? JsonObject.EMPTY : source, names, analyzers);
    }
}
