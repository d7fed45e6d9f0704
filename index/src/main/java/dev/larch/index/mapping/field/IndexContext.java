package dev.larch.index.mapping.field;

import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.common.time.DateFormatter;
import dev.larch.common.time.JodaPatterns;
import dev.larch.index.analysis.IndexAnalyzers;
import dev.larch.index.mapping.value.FielddataCache;

/** What the fields of one index share. */
public record IndexContext(String indexName, Settings settings, IndexAnalyzers analyzers, FielddataCache fielddata) {
    public static final Setting<Boolean> LEGACY_DEFAULTS = Setting.bool("index.mapping.legacy_defaults", false)
            .describe(
                    "Whether the mapping has the defaults of Elasticsearch 2: _all, dynamic string and double, Joda date patterns, lenient booleans.");

    public boolean hasLegacyDefaults() {
        return LEGACY_DEFAULTS.get(settings);
    }

    /** The formatter for a date format that the mapping gives. */
    public DateFormatter dateFormatter(String format) {
        return DateFormatter.of(hasLegacyDefaults() ? JodaPatterns.translate(format) : format);
    }
}
