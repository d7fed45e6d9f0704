package dev.larch.server.dialect.version2.search;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Wildcards;
import dev.larch.index.source.SourceFilter;
import dev.larch.search.rewrite.SearchWalker;
import java.util.ArrayList;
import java.util.List;

/** One search of Elasticsearch 1.x or 2.x: its body as 6.8 reads it, and the way back for its reply. */
public final class OldSearch {
    private final JsonObject original;
    private final List<String> fields;
    private final SourceFilter wantedSource;

    public OldSearch(JsonObject original) {
        this.original = original;
        JsonFields asked = original.fields("search");
        List<String> named = asked.strings("fields");
        fields = named.stream()
                .filter(name -> !name.startsWith("_") && !Wildcards.isPattern(name))
                .toList();
        Json source = asked.get("_source");
        boolean sourceByDefault = !original.has("fields") || named.contains("_source");
        wantedSource = source != null
                ? SourceFilter.parse(sourceFilter(source))
                : sourceByDefault ? SourceFilter.ALL : SourceFilter.NONE;
    }

    /** Takes a walker with {@link OldSearchRules}. */
    public JsonObject body(SearchWalker walker) {
        JsonEdit search = JsonEdit.of(original).rename("fields", "stored_fields");
        return withoutFieldsFromSource(
                search.put("_source", fields.isEmpty() ? null : true).done(), walker);
    }

    /** Translates all but {@code fields}, whose old meaning needs the reply to be reshaped too. */
    public static JsonObject withoutFieldsFromSource(JsonObject body, SearchWalker walker) {
        JsonEdit search = JsonEdit.of(body)
                .rename("filter", "post_filter")
                .rename("postFilter", "post_filter")
                .object("post_filter", FilterContexts::asFilter)
                .rename("aggregations", "aggs")
                .change("timeout", OldSearch::duration);
        return walker.search(hitOptions(search).done());
    }

    /** The fields that are taken from the source where they are not stored. */
    public List<String> fields() {
        return fields;
    }

    /** The part of the request that decides how a hit is reshaped, as the constructor reads it. */
    public JsonObject hitShape() {
        JsonObject patterns =
                JsonObject.of("includes", wantedSource.includes()).with("excludes", wantedSource.excludes());
        return JsonObject.of("fields", fields).with("_source", wantedSource.enabled() ? patterns : false);
    }

    /** A bare number was milliseconds. */
    public static Json duration(Json value) {
        return value.isScalar() && value.asString("timeout").matches("[1-9]\\d*")
                ? Json.of(value.asString("timeout") + "ms")
                : value;
    }

    /** What a search, inner hits and top hits have in common. */
    static JsonEdit hitOptions(JsonEdit options) {
        return options.rename("fielddata_fields", "docvalue_fields").change("_source", OldSearch::sourceFilter);
    }

    private static Json sourceFilter(Json filter) {
        return filter instanceof JsonObject object
                ? JsonEdit.of(object)
                        .rename("include", "includes")
                        .rename("exclude", "excludes")
                        .done()
                : filter;
    }

    public JsonObject reply(JsonObject reply) {
        return JsonEdit.of(reply)
                .object("_shards", shards -> shards.without("skipped"))
                .object("aggregations", results -> OldAggregations.results(original, results))
                .object(
                        "hits",
                        hits -> JsonEdit.of(hits).object("hits", this::hit).done())
                .done();
    }

    /** A field that is not stored was taken from the source. */
    private JsonObject hit(JsonObject json) {
        if (fields.isEmpty() || !json.has("_source")) {
            return json;
        }
        JsonObject source = json.object("_source");
        JsonEdit found = JsonEdit.of(json.object("fields"));
        for (String field : fields) {
            List<Json> values = new ArrayList<>();
            collect(source, field, values);
            found.putIfAbsent(field, values.isEmpty() ? null : values);
        }
        JsonObject all = found.done();
        return JsonEdit.of(json.without("_source"))
                .put("_source", wantedSource.enabled() ? wantedSource.apply(source) : null)
                .put("fields", all.isEmpty() ? null : all)
                .done();
    }

    private static void collect(Json value, String path, List<Json> values) {
        switch (value) {
            case JsonArray(List<Json> elements) -> elements.forEach(element -> collect(element, path, values));
            case JsonObject object ->
                object.forEach((key, member) -> {
                    if (path.equals(key) || path.startsWith(key + ".")) {
                        collect(member, path.substring(Math.min(path.length(), key.length() + 1)), values);
                    }
                });
            default -> {
                if (path.isEmpty() && !value.isNull()) {
                    values.add(value);
                }
            }
        }
    }
}
