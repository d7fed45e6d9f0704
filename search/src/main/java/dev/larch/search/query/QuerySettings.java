package dev.larch.search.query;

import dev.larch.common.settings.Setting;
import java.util.List;

/** The settings that queries read. */
public final class QuerySettings {
    public static final Setting<List<String>> DEFAULT_FIELD = Setting.list("index.query.default_field", "*")
            .dynamic()
            .describe("The fields that a text query searches when it names none.");
    public static final Setting<Integer> MAX_TERMS_COUNT =
            Setting.integer("index.max_terms_count", 65_536, 1).dynamic().describe("The most terms in a terms query.");
    public static final Setting<Integer> MAX_REGEX_LENGTH = Setting.integer("index.max_regex_length", 1000, 1)
            .dynamic()
            .describe("The longest regular expression in a query.");
    public static final Setting<Boolean> LENIENT = Setting.bool("index.query_string.lenient", false)
            .describe("Whether query_string ignores text that does not suit the type of a field.");
    public static final Setting<Boolean> ALLOW_UNMAPPED_FIELDS = Setting.bool(
                    "index.query.parse.allow_unmapped_fields", true)
            .describe("Whether a query may name a field that is not mapped.");
    public static final Setting<Boolean> PERCOLATE_UNMAPPED_AS_TEXT = Setting.bool(
                    "index.percolator.map_unmapped_fields_as_text", false)
            .describe("Whether stored queries may name unmapped fields, which then count as text.");
    public static final Setting<Boolean> ALLOW_EXPENSIVE_QUERIES = Setting.bool("search.allow_expensive_queries", true)
            .dynamic()
            .describe("Whether script, join, percolate, fuzzy, regexp, prefix and wildcard queries may run.");
    public static final Setting<Integer> MAX_CLAUSE_COUNT = Setting.integer(
                    "indices.query.bool.max_clause_count", 1024, 1)
            .describe("The most clauses in one boolean query, and the most fields that a pattern may stand for.");

    public static final List<Setting<?>> INDEX_SETTINGS = List.of(
            DEFAULT_FIELD,
            MAX_TERMS_COUNT,
            MAX_REGEX_LENGTH,
            LENIENT,
            ALLOW_UNMAPPED_FIELDS,
            PERCOLATE_UNMAPPED_AS_TEXT);
    public static final List<Setting<?>> NODE_SETTINGS = List.of(ALLOW_EXPENSIVE_QUERIES, MAX_CLAUSE_COUNT);

    private QuerySettings() {}
}
