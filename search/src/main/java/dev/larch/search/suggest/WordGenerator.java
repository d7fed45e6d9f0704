package dev.larch.search.suggest;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import org.apache.lucene.search.spell.DirectSpellChecker;
import org.apache.lucene.search.spell.JaroWinklerDistance;
import org.apache.lucene.search.spell.LevenshteinDistance;
import org.apache.lucene.search.spell.LuceneLevenshteinDistance;
import org.apache.lucene.search.spell.NGramDistance;
import org.apache.lucene.search.spell.SuggestMode;
import org.apache.lucene.search.spell.SuggestWordFrequencyComparator;
import org.apache.lucene.search.spell.SuggestWordQueue;

/** How to find indexed words that are spelled like a given one. */
public record WordGenerator(
        String field,
        SuggestMode mode,
        int size,
        boolean byFrequency,
        Distance distance,
        float accuracy,
        int maxEdits,
        int maxInspections,
        float maxTermFrequency,
        float minDocumentFrequency,
        int prefixLength,
        int minWordLength) {

    /** The measures of likeness between words. */
    public enum Distance {
        INTERNAL,
        DAMERAU_LEVENSHTEIN,
        LEVENSHTEIN,
        JARO_WINKLER,
        NGRAM
    }

    private enum Mode {
        MISSING,
        POPULAR,
        ALWAYS
    }

    private enum Order {
        SCORE,
        FREQUENCY
    }

    static WordGenerator parse(String field, int size, JsonFields fields) {
        WordGenerator generator = new WordGenerator(
                field,
                switch (fields.choice("suggest_mode", Mode.MISSING)) {
                    case MISSING -> SuggestMode.SUGGEST_WHEN_NOT_IN_INDEX;
                    case POPULAR -> SuggestMode.SUGGEST_MORE_POPULAR;
                    case ALWAYS -> SuggestMode.SUGGEST_ALWAYS;
                },
                size,
                fields.choice("sort", Order.SCORE) == Order.FREQUENCY,
                fields.choice("string_distance", Distance.INTERNAL),
                fields.floatValue("accuracy", 0.5f),
                fields.integer("max_edits", 2),
                fields.integer("max_inspections", 5),
                fields.floatValue("max_term_freq", 0.01f),
                fields.floatValue("min_doc_freq", 0),
                fields.integer("prefix_length", 1),
                fields.integer("min_word_length", 4));
        require(size > 0 && size <= SuggesterRequest.MAX_SIZE, "size must be between 1 and 10000");
        require(generator.maxEdits == 1 || generator.maxEdits == 2, "maxEdits must be between 1 and 2");
        require(generator.accuracy >= 0 && generator.accuracy <= 1, "accuracy must be between 0 and 1");
        require(
                generator.maxInspections >= 1 && generator.maxInspections <= SuggesterRequest.MAX_SIZE,
                "max_inspections must be between 1 and 10000");
        require(generator.prefixLength >= 0, "prefixLength must be positive");
        require(generator.minWordLength >= 1, "minWordLength must be greater or equal to 1");
        return generator;
    }

    private static void require(boolean condition, String problem) {
        if (!condition) {
            throw LarchException.illegalArgument(problem);
        }
    }

    DirectSpellChecker checker() {
        DirectSpellChecker checker = new DirectSpellChecker();
        checker.setAccuracy(accuracy);
        checker.setComparator(byFrequency ? new SuggestWordFrequencyComparator() : SuggestWordQueue.DEFAULT_COMPARATOR);
        checker.setDistance(
                switch (distance) {
                    case INTERNAL -> DirectSpellChecker.INTERNAL_LEVENSHTEIN;
                    case DAMERAU_LEVENSHTEIN -> new LuceneLevenshteinDistance();
                    case LEVENSHTEIN -> new LevenshteinDistance();
                    case JARO_WINKLER -> new JaroWinklerDistance();
                    case NGRAM -> new NGramDistance();
                });
        checker.setMaxEdits(maxEdits);
        checker.setMaxInspections(maxInspections);
        checker.setMaxQueryFrequency(maxTermFrequency);
        checker.setThresholdFrequency(minDocumentFrequency);
        checker.setMinPrefix(prefixLength);
        checker.setMinQueryLength(minWordLength);
        checker.setLowerCaseTerms(false);
        return checker;
    }
}
