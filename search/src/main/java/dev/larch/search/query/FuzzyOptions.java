package dev.larch.search.query;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.index.mapping.field.FieldType;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/** How a term is expanded to the terms near it. */
public record FuzzyOptions(
        int prefixLength,
        int maxExpansions,
        boolean transpositions,
        @Nullable String rewrite) {
    private static final int DEFAULT_EXPANSIONS = 50;

    /** The options go by different names in each query; {@code rewriteKey} is null where there is no such option. */
    public static FuzzyOptions parse(
            JsonFields fields,
            String prefixKey,
            String expansionsKey,
            String transpositionsKey,
            @Nullable String rewriteKey) {
        FuzzyOptions options = new FuzzyOptions(
                fields.integer(prefixKey, 0),
                fields.integer(expansionsKey, DEFAULT_EXPANSIONS),
                fields.bool(transpositionsKey, true),
                rewriteKey == null ? null : fields.string(rewriteKey));
        if (options.prefixLength < 0) {
            throw LarchException.illegalArgument("[" + fields.owner() + "] requires prefix length to be non-negative.");
        }
        if (options.maxExpansions < 1) {
            throw LarchException.illegalArgument("[" + fields.owner() + "] requires maxExpansions to be positive.");
        }
        return options;
    }

    public Query query(FieldType field, String term, Fuzziness fuzziness, QueryContext context) {
        context.checkExpensive("fuzzy");
        PatternQueries.checkLength(term, "fuzzy");
        return field.fuzzyQuery(
                term,
                fuzziness.edits(term),
                prefixLength,
                maxExpansions,
                transpositions,
                RewriteMethods.parse(rewrite));
    }
}
