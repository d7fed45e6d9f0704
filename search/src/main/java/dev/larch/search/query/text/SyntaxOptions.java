package dev.larch.search.query.text;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.search.query.FuzzyOptions;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySettings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The options that {@code query_string} and {@code simple_query_string} share.
 *
 * @param words the options for each run of words; the number of clauses that must match applies to the whole query
 * @param lowercaseExpanded whether to lower the case of partial terms; null to normalize them as their field does
 */
public record SyntaxOptions(
        SearchFields fields,
        MatchOptions words,
        boolean lenientGiven,
        boolean analyzeWildcard,
        @Nullable Boolean lowercaseExpanded,
        @Nullable String quoteFieldSuffix,
        @Nullable String minimumShouldMatch) {
    /** Lucene's parsers go one call deeper for each open parenthesis. */
    private static final int MAX_NESTING = 100;

    static SyntaxOptions parse(JsonFields fields, List<String> searched, @Nullable String rewriteKey) {
        MatchOptions words = new MatchOptions(
                fields.string("analyzer"),
                MatchOptions.requiresAll(fields, "default_operator"),
                null,
                null,
                FuzzyOptions.parse(
                        fields, "fuzzy_prefix_length", "fuzzy_max_expansions", "fuzzy_transpositions", rewriteKey),
                0,
                fields.bool("lenient", false),
                fields.bool("auto_generate_synonyms_phrase_query", true),
                null);
        Boolean lowercase = fields.bool("lowercase_expanded_terms");
        if (lowercase != null) {
            RequestScope.warn(
                    "Deprecated field [lowercase_expanded_terms] used; without it, the field's analyzer normalizes such terms");
        }
        // The same option, under a name that the dialects which ignore the old one pass on.
        Boolean patterns = fields.bool("lowercase_patterns");
        return new SyntaxOptions(
                SearchFields.parse(searched),
                words,
                fields.get("lenient") != null,
                fields.bool("analyze_wildcard", false),
                patterns != null ? patterns : lowercase,
                fields.string("quote_field_suffix"),
                fields.string("minimum_should_match"));
    }

    /** The options for words on one index, whose default fields and settings may make them lenient. */
    MatchOptions wordsOn(QueryContext context) {
        boolean lenient = fields.orDefaults(context).isEveryField()
                || QuerySettings.LENIENT.get(context.schema().settings());
        return lenient && !lenientGiven ? words.asLenient() : words;
    }

    static void checkNesting(String text) {
        int depth = 0;
        boolean quoted = false;
        int index = 0;
        while (index < text.length()) {
            switch (text.charAt(index++)) {
                case '\\' -> index++;
                case '"' -> quoted = !quoted;
                case '(' -> depth++;
                case ')' -> depth = quoted ? depth : Math.max(0, depth - 1);
                default -> {}
            }
            if (depth > MAX_NESTING) {
                throw LarchException.illegalArgument("a query may nest at most " + MAX_NESTING + " parentheses");
            }
        }
    }
}
