package dev.larch.index.mapping.legacy;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.settings.Settings;
import dev.larch.index.geo.GeoHashes;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites a field from the syntax of Elasticsearch 1 and 2 into today's, which is the only form that is stored. An
 * option that only tuned how those versions laid out their index is dropped. Each rewrite adds a warning to the reply.
 */
public final class LegacyFields {
    private static final List<String> TUNING =
            List.of("precision_step", "postings_format", "doc_values_format", "compress", "compress_threshold");
    private static final List<String> ANALYSIS = List.of(
            "analyzer",
            "search_analyzer",
            "search_quote_analyzer",
            "term_vector",
            "position_increment_gap",
            "fielddata_frequency_filter");
    private static final List<String> FLAGS =
            List.of("store", "doc_values", "include_in_all", "enabled", "required", "dynamic");

    private final Map<String, Json> options;

    private LegacyFields(JsonObject definition) {
        this.options = new LinkedHashMap<>(definition.members());
    }

    /** {@code name} is the field's simple name. A definition in today's syntax comes back unchanged. */
    public static JsonObject modernize(String name, JsonObject definition) {
        LegacyFields field = new LegacyFields(promoteDefaultField(name, definition));
        field.rewrite();
        return warnIfChanged(name, definition, new JsonObject(field.options));
    }

    /** As {@link #modernize}, for the options of a metadata field such as {@code _all}. */
    public static JsonObject modernizeSection(String key, JsonObject definition) {
        LegacyFields section = new LegacyFields(definition);
        section.rewriteShared();
        section.options
                .keySet()
                .removeAll(
                        key.equals("_all")
                                ? List.of("auto_boost", "fielddata")
                                : List.of("store", "index", "doc_values", "fielddata"));
        return warnIfChanged(key, definition, new JsonObject(section.options));
    }

    /** Elasticsearch 1 could be told to store and index {@code _id}, {@code _index} and {@code _type}, as they now always are. */
    public static void checkFixedSection(String key, @Nullable JsonObject definition) {
        if (definition == null) {
            return;
        }
        if (definition.isEmpty() || !Set.of("enabled", "store", "index").containsAll(definition.keys())) {
            throw ErrorCode.MAPPER_PARSING.error(key + " is not configurable");
        }
        RequestScope.warn("[" + key + "] can always be searched and retrieved; its mapping options have no effect");
    }

    private static JsonObject warnIfChanged(String name, JsonObject given, JsonObject modern) {
        if (!modern.equals(given)) {
            RequestScope.warn(
                    "the mapping of [" + name + "] is in a syntax that Elasticsearch has removed; it was read as "
                            + modern.without("fields").without("properties"));
        }
        return modern;
    }

    /** In a {@code multi_field}, the member that has the field's own name is the field itself. */
    static JsonObject promoteDefaultField(String name, JsonObject definition) {
        if (!new JsonString("multi_field").equals(definition.get("type"))) {
            return definition;
        }
        JsonObject members = definition.object("fields");
        JsonObject main = members.object(name);
        if (!members.has(name)) {
            JsonObject first =
                    members.keys().stream().findFirst().map(members::object).orElse(JsonObject.EMPTY);
            main = JsonObject.builder()
                    .put("type", first.fields(name).string("type", "string"))
                    .put("index", "no")
                    .build();
        }
        return definition.without("type").deepMerge(main).with("fields", members.without(name));
    }

    private void rewrite() {
        String type = options.get("type") instanceof JsonString(String given) ? given : "object";
        if (!List.of("string", "text", "keyword").contains(type)) {
            options.remove("omit_norms");
            options.computeIfPresent("norms", (_, norms) -> norms instanceof JsonObject ? null : norms);
        }
        rewriteShared();
        if (!type.equals("alias")
                && options.get("path") instanceof JsonString(String path)
                && (path.equals("full") || path.equals("just_name"))) {
            options.remove("path");
        }
        String index = options.get("index") instanceof JsonString(String given) ? given : "";
        if (type.equals("string") || (type.equals("text") && index.equals("not_analyzed"))) {
            type = rewriteString(index);
        }
        if (index.equals("no") || index.equals("analyzed") || index.equals("not_analyzed")) {
            put("index", !index.equals("no"));
            if (index.equals("no") && !type.equals("text")) {
                options.putIfAbsent("doc_values", Json.of(false));
            }
        }
        rewriteFielddata(type.equals("text"));
        switch (type) {
            case "geo_point" -> rewriteGeoPoint();
            case "date" -> rewriteDate();
            case "completion" -> rewriteCompletion();
            case "boolean" -> options.computeIfPresent("null_value", (_, value) -> flag(value));
            default -> {}
        }
    }

    private void rewriteCompletion() {
        if (isOn(options.remove("payloads"))) {
            throw LarchException.notImplemented("The option [payloads] of a completion field");
        }
        if (options.remove("context") instanceof JsonObject contexts) {
            put(
                    "contexts",
                    contexts.keys().stream()
                            .map(name -> context(name, contexts.object(name)))
                            .toList());
        }
    }

    private static JsonObject context(String name, JsonObject old) {
        JsonObject context = old.with("name", name).without("neighbors");
        if (old.get("default") instanceof JsonArray values && values.elements().isEmpty()) {
            context = context.without("default");
        }
        if (old.get("precision") instanceof JsonArray precisions) {
            // A query for a shorter geohash matches by prefix, so only the longest is needed.
            IntStream lengths = precisions.asStrings("precision").stream().mapToInt(GeoHashes::parsePrecision);
            context = context.with("precision", lengths.max().orElse(GeoHashes.MAX_PRECISION));
        }
        return context;
    }

    private void rewriteDate() {
        if (options.remove("numeric_resolution") instanceof JsonString(String unit) && unit.equals("seconds")) {
            put(
                    "format",
                    options.getOrDefault("format", Json.of("strict_date_optional_time"))
                                    .asString("format") + "||epoch_second");
        }
    }

    private void rewriteShared() {
        options.keySet().removeAll(TUNING);
        FLAGS.forEach(flag -> options.computeIfPresent(flag, (_, value) -> flag(value)));
        rename("position_offset_gap", "position_increment_gap");
        Json indexAnalyzer = options.remove("index_analyzer");
        if (indexAnalyzer != null) {
            Json both = options.put("analyzer", indexAnalyzer);
            options.putIfAbsent("search_analyzer", both == null ? Json.of("default") : both);
        }
        Json omitNorms = options.remove("omit_norms");
        if (omitNorms != null) {
            put("norms", !flag(omitNorms).asBoolean("omit_norms"));
        }
        if (options.get("norms") instanceof JsonObject norms) {
            options.compute("norms", (_, _) -> norms.get("enabled"));
        }
        if (isOn(options.remove("omit_term_freq_and_positions"))) {
            put("index_options", "docs");
        }
        List<String> parts = new ArrayList<>();
        for (String part : List.of("positions", "offsets", "payloads")) {
            if (isOn(options.remove("store_term_vector_" + part))) {
                parts.add(part);
            }
        }
        if (isOn(options.remove("store_term_vectors")) || !parts.isEmpty()) {
            options.putIfAbsent("term_vector", Json.of(parts.isEmpty() ? "yes" : "with_" + String.join("_", parts)));
        }
    }

    private String rewriteString(String index) {
        if (!List.of("", "analyzed", "not_analyzed", "no", "true", "false").contains(index)) {
            throw ErrorCode.MAPPER_PARSING.error(
                    "Wrong value for index [" + index + "]: expected analyzed, not_analyzed or no");
        }
        boolean unindexed = index.equals("no") || Json.of(false).equals(options.get("index"));
        boolean exact = index.equals("not_analyzed") || (unindexed && !options.containsKey("analyzer"));
        put("type", exact ? "keyword" : "text");
        if (exact) {
            options.keySet().removeAll(ANALYSIS);
            options.computeIfPresent(
                    "index_options", (_, value) -> Json.of(value.equals(Json.of("docs")) ? "docs" : "freqs"));
        } else {
            options.remove("doc_values", Json.of(false));
            if (!unindexed) {
                options.putIfAbsent("fielddata", JsonObject.EMPTY);
            }
        }
        return exact ? "keyword" : "text";
    }

    /** An analyzed string could be sorted and aggregated on unless its fielddata was disabled. */
    private void rewriteFielddata(boolean text) {
        if (!(options.get("fielddata") instanceof JsonObject fielddata)) {
            return;
        }
        options.remove("fielddata");
        if (!text) {
            return;
        }
        put(
                "fielddata",
                !Json.of("disabled").equals(fielddata.get("format"))
                        && !Json.of(false).equals(options.get("index")));
        JsonObject filter = Settings.from(fielddata).toNestedJson().object("filter");
        if (filter.has("regex")) {
            throw LarchException.notImplemented("The fielddata filter [regex]");
        }
        if (filter.has("frequency")) {
            put("fielddata_frequency_filter", filter.object("frequency"));
        }
    }

    /** The parts of a point that old versions could index become multi-fields. */
    private void rewriteGeoPoint() {
        JsonObject.Builder parts = JsonObject.builder();
        if (isOn(options.remove("lat_lon"))) {
            parts.put("lat", JsonObject.of("type", "double")).put("lon", JsonObject.of("type", "double"));
        }
        boolean prefixes = isOn(options.remove("geohash_prefix"));
        if (isOn(options.remove("geohash")) || prefixes) {
            parts.put("geohash", JsonObject.of("type", "keyword"));
        }
        if (isOn(options.remove("coerce")) || isOn(options.get("normalize"))) {
            options.putIfAbsent("ignore_malformed", Json.of(true));
        }
        options.keySet()
                .removeAll(List.of(
                        "geohash_precision",
                        "validate",
                        "validate_lat",
                        "validate_lon",
                        "normalize",
                        "normalize_lat",
                        "normalize_lon"));
        JsonObject added = parts.build();
        if (!added.isEmpty()) {
            put(
                    "fields",
                    added.deepMerge(
                            options.getOrDefault("fields", JsonObject.EMPTY).asObject("fields")));
        }
    }

    private static Json flag(Json value) {
        return switch (value.isScalar() ? value.asString("flag") : "") {
            case "yes", "on", "1" -> Json.of(true);
            case "no", "off", "0" -> Json.of(false);
            default -> value;
        };
    }

    private static boolean isOn(@Nullable Json value) {
        return value != null && flag(value).asBoolean("flag");
    }

    private void rename(String from, String to) {
        Json value = options.remove(from);
        if (value != null) {
            options.put(to, value);
        }
    }

    private void put(String key, Object value) {
        options.put(key, Json.of(value));
    }
}
