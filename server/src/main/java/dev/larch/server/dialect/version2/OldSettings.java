package dev.larch.server.dialect.version2;

import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.node.indices.IndexSettingCatalog;
import dev.larch.server.dialect.version2.search.OldSearch;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Index settings of Elasticsearch 1.x and 2.x. */
final class OldSettings {
    /** What makes an index take the mappings of 2.4, with several types. */
    static final Settings MAPPING_DEFAULTS =
            Settings.of(Map.of("index.mapping.single_type", false, "index.mapping.legacy_defaults", true));

    private static final Map<String, String> RENAMED = Map.of(
            "index.cache.query.enable", "index.requests.cache.enable",
            "index.mapping.nested_fields_limit", "index.mapping.nested_fields.limit");
    private static final List<String> DURATIONS =
            List.of("index.refresh_interval", "index.gc_deletes", "index.translog.sync_interval");

    private OldSettings() {}

    /** Those versions stored any setting, known or not. One that Larch lacks is left out, with a warning. */
    static JsonObject translate(JsonObject given, Consumer<String> warn) {
        JsonObject.Builder kept = JsonObject.builder();
        Settings.from(given).prefixed("index.").values().forEach((oldKey, value) -> {
            String key = RENAMED.getOrDefault(oldKey, oldKey).replace(".analyzer.default_index.", ".analyzer.default.");
            if (IndexSettingCatalog.CATALOG.find(key) == null) {
                warn.accept("the setting [" + oldKey + "] has no effect");
            } else if (key.matches("index\\.analysis\\.analyzer\\..*\\.filter")) {
                // The filter of this name did nothing, and was in most analyzers because the manual's examples had it.
                kept.put(
                        key,
                        Settings.from(JsonObject.of(key, value)).list(key).stream()
                                .filter(name -> !name.equals("standard"))
                                .toList());
            } else {
                kept.put(key, DURATIONS.contains(key) ? OldSearch.duration(value) : value);
            }
        });
        return kept.build();
    }

    /** Hides what this dialect added to a template. */
    static JsonObject withoutDialectDefaults(JsonObject settings) {
        boolean flat = settings.keys().stream().anyMatch(key -> key.contains("."));
        return Settings.from(settings).filter(key -> !MAPPING_DEFAULTS.has(key)).toJson(flat);
    }
}
