package dev.larch.server.dialect.v2;

import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.node.indices.IndexSettingCatalog;
import dev.larch.server.dialect.old.OldSearches;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Index settings of Elasticsearch 1.x and 2.x. */
final class OldSettings {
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
                kept.put(key, DURATIONS.contains(key) ? OldSearches.duration(value) : value);
            }
        });
        return kept.build();
    }

    /** Hides what this dialect added to a template. */
    static JsonObject withoutDialectDefaults(JsonObject settings) {
        boolean flat = settings.keys().stream().anyMatch(key -> key.contains("."));
        return Settings.from(settings)
                .filter(key -> !(key.startsWith("index.mapping.") && Version2Dialect.NEW_INDICES.has(key)))
                .toJson(flat);
    }
}
