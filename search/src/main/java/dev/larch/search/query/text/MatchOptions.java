package dev.larch.search.query.text;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.search.query.Fuzziness;
import dev.larch.search.query.FuzzyOptions;
import dev.larch.search.query.QueryClause;
import org.apache.lucene.search.BooleanClause;
import org.jspecify.annotations.Nullable;

/**
 * How the match queries turn text into a query.
 *
 * @param allWords whether every word is required: the operator {@code and}
 * @param lenient whether text that does not suit a field's type just matches nothing
 * @param synonymPhrases whether a synonym of several words must match as a phrase
 */
public record MatchOptions(
        @Nullable String analyzer,
        boolean allWords,
        @Nullable String minimumShouldMatch,
        @Nullable Fuzziness fuzziness,
        FuzzyOptions fuzzy,
        int slop,
        boolean lenient,
        boolean synonymPhrases,
        @Nullable Double cutoffFrequency) {

    static MatchOptions parse(QueryClause clause) {
        JsonFields fields = clause.fields();
        Double cutoff = fields.doubleValue("cutoff_frequency");
        if (cutoff != null) {
            RequestScope.warn("Deprecated field [cutoff_frequency] used, replaced by [you can omit this option, the ["
                    + clause.type() + "] query can skip block of documents efficiently if the total number of hits"
                    + " is not tracked]");
        }
        return new MatchOptions(
                fields.string("analyzer"),
                requiresAll(fields, "operator"),
                fields.string("minimum_should_match"),
                Fuzziness.read(fields),
                FuzzyOptions.parse(fields, "prefix_length", "max_expansions", "fuzzy_transpositions", "fuzzy_rewrite"),
                slop(fields, "slop"),
                fields.bool("lenient", false),
                fields.bool("auto_generate_synonyms_phrase_query", true),
                cutoff);
    }

    static boolean requiresAll(JsonFields fields, String key) {
        return fields.choice(key, Operator.OR) == Operator.AND;
    }

    static int slop(JsonFields fields, String key) {
        int slop = fields.integer(key, 0);
        if (slop < 0) {
            throw LarchException.illegalArgument("No negative slop allowed.");
        }
        return slop;
    }

    BooleanClause.Occur occur() {
        return allWords ? BooleanClause.Occur.MUST : BooleanClause.Occur.SHOULD;
    }

    MatchOptions asLenient() {
        return new MatchOptions(
                analyzer, allWords, minimumShouldMatch, fuzziness, fuzzy, slop, true, synonymPhrases, cutoffFrequency);
    }

    MatchOptions forPhrase(@Nullable String phraseAnalyzer, int phraseSlop) {
        return new MatchOptions(phraseAnalyzer, allWords, null, null, fuzzy, phraseSlop, lenient, synonymPhrases, null);
    }

    private enum Operator {
        OR,
        AND
    }
}
