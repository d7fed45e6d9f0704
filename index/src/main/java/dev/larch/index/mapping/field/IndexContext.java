package dev.larch.index.mapping.field;

import dev.larch.common.settings.Settings;
import dev.larch.index.analysis.IndexAnalyzers;
import dev.larch.index.mapping.value.FielddataCache;

/** What the fields of one index share. */
public record IndexContext(String indexName, Settings settings, IndexAnalyzers analyzers, FielddataCache fielddata) {}
