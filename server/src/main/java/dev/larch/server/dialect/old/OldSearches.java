package dev.larch.server.dialect.old;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Wildcards;
import dev.larch.index.source.SourceFilter;
import java.util.ArrayList;
import java.util.List;

/** One search of Elasticsearch 1.x or 2.x: its body as 7.10 reads it, and the way back for its reply. */
public final class OldSearches {
    private final JsonObject body;
    private final List<String> fields;
    private final SourceFilter wantedSource;

    public OldSearches(JsonObject original) {
        JsonEdit search = JsonEdit.of(original).rename("filter", "post_filter").rename("postFilter", "post_filter");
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
        if (!fields.isEmpty()) {
            search.put("_source", true);
        }
        search.object("query", OldQueries::query)
                .object("post_filter", OldQueries::filter)
                .change("timeout", OldSearches::duration)
                .object("suggest", OldSearches::suggest)
                .object(
                        "rescore",
                        rescore -> JsonEdit.of(rescore)
                                .object(
                                        "query",
                                        query -> JsonEdit.of(query)
                                                .object("rescore_query", OldQueries::query)
                                                .done())
                                .done());
        body = hitOptions(OldAggregations.within(search).done());
    }

    public JsonObject body() {
        return body;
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
    static JsonObject hitOptions(JsonObject json) {
        return JsonEdit.of(json)
                .rename("fields", "stored_fields")
                .rename("fielddata_fields", "docvalue_fields")
                .change("_source", OldSearches::sourceFilter)
                .object(
                        "script_fields",
                        named -> JsonEdit.values(
                                named,
                                field -> OldScripts.gather(JsonEdit.of(field)).done()))
                .object("sort", keys -> JsonEdit.values(keys, OldSearches::sortKey))
                .object(
                        "highlight",
                        highlight -> JsonEdit.of(highlighter(highlight))
                                .object("fields", named -> JsonEdit.values(named, OldSearches::highlighter))
                                .done())
                .done();
    }

    private static Json sourceFilter(Json filter) {
        return filter instanceof JsonObject object
                ? JsonEdit.of(object)
                        .rename("include", "includes")
                        .rename("exclude", "excludes")
                        .done()
                : filter;
    }

    private static JsonObject sortKey(JsonObject json) {
        JsonEdit key = OldScripts.gather(JsonEdit.of(json))
                .rename("sort_mode", "mode")
                .drop("coerce", "normalize", "ignore_malformed");
        Json ignoreUnmapped = key.take("ignore_unmapped");
        Json reverse = key.take("reverse");
        return key.putIfAbsent(
                        "unmapped_type",
                        ignoreUnmapped != null && ignoreUnmapped.asBoolean("ignore_unmapped") ? "long" : null)
                .putIfAbsent("order", reverse != null && reverse.asBoolean("reverse") ? "desc" : null)
                .replace("distance_type", "sloppy_arc", "arc")
                .object("nested_filter", OldQueries::filter)
                .done();
    }

    private static JsonObject highlighter(JsonObject options) {
        return JsonEdit.of(options)
                .replace("type", "postings", "unified")
                .replace("type", "highlighter", "plain")
                .replace("type", "fast-vector-highlighter", "fvh")
                .object("highlight_query", OldQueries::query)
                .done();
    }

    /** A completion took its prefix as {@code text}, which 7.10 still reads, and its contexts as {@code context}. */
    public static JsonObject suggest(JsonObject suggestions) {
        return JsonEdit.values(
                suggestions,
                suggestion -> JsonEdit.of(suggestion)
                        .object(
                                "completion",
                                options -> JsonEdit.of(options)
                                        .rename("context", "contexts")
                                        .done())
                        .done());
    }

    public JsonObject reply(JsonObject reply) {
        return JsonEdit.of(reply)
                .object("_shards", shards -> shards.without("skipped"))
                .object("aggregations", results -> OldAggregations.results(body.object("aggs"), results))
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
