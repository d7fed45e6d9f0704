package dev.larch.search.suggest;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.search.query.QueryContext;
import dev.larch.search.suggest.PhraseSearch.Word;
import dev.larch.search.suggest.PhraseSuggester.Generator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.spell.DirectSpellChecker;
import org.apache.lucene.search.spell.SuggestMode;
import org.apache.lucene.search.spell.SuggestWord;
import org.jspecify.annotations.Nullable;

/** Lists, for each word of a phrase, the words that may have been meant. */
final class PhraseCandidates {
    private static final String SHINGLE_PROBE = "one two three four five six";

    private final SuggesterRequest request;
    private final PhraseSuggester suggester;
    private final QueryContext context;
    private final IndexReader reader;
    private final String field;
    private final WordCounts counts;

    PhraseCandidates(SuggesterRequest request, PhraseSuggester suggester, QueryContext context) throws IOException {
        this.request = request;
        this.suggester = suggester;
        this.context = context;
        this.reader = context.requireSearcher().getIndexReader();
        this.field = request.fieldIn(context).name();
        this.counts = new WordCounts(reader, field);
    }

    WordCounts counts() {
        return counts;
    }

    /** How many words the analyzer joins into its longest shingles, found by trying it. */
    int longestShingle() throws IOException {
        int longest = 1;
        for (AnalyzedWord word : probe()) {
            if (word.isShingle()) {
                String covered = SHINGLE_PROBE.substring(word.start(), word.end());
                longest = Math.max(
                        longest,
                        1 + (int) covered.chars().filter(code -> code == ' ').count());
            }
        }
        return longest;
    }

    private List<AnalyzedWord> probe() throws IOException {
        return AnalyzedWord.of(request.analyzerIn(context), field, SHINGLE_PROBE);
    }

    /** For each position, the word as typed and then its alternatives, likeliest first. */
    List<List<Word>> find() throws IOException {
        List<AnalyzedWord> probe = probe();
        if (suggester.forceUnigrams() && !probe.isEmpty() && probe.stream().allMatch(AnalyzedWord::isShingle)) {
            throw LarchException.illegalArgument("The default analyzer for field: [" + field
                    + "] can't be used to suggest phrases since it doesn't emit unigrams. If this is intentional "
                    + "try to set force_unigrams to false");
        }
        List<List<Word>> positions = new ArrayList<>();
        for (AnalyzedWord word : AnalyzedWord.of(request.analyzerIn(context), field, request.text())) {
            if (word.isShingle() || counts.occurrences() == 0) {
                continue;
            }
            if (word.startsPosition() || positions.isEmpty()) {
                positions.add(new ArrayList<>(List.of(new Word(word.text(), suggester.realWordLikelihood(), true))));
            } else if (counts.of(word.text()) > 0) {
                positions.getLast().add(new Word(word.text(), suggester.realWordLikelihood(), false));
            }
        }
        if (positions.size() < suggester.tokenLimit()) {
            for (List<Word> words : positions) {
                for (Generator generator : generators()) {
                    addAlternatives(words, generator);
                }
            }
        }
        return positions;
    }

    private List<Generator> generators() {
        return suggester.generators().isEmpty()
                ? List.of(new Generator(WordGenerator.parse(field, 5, JsonObject.EMPTY.fields("phrase")), null, null))
                : suggester.generators();
    }

    private void addAlternatives(List<Word> words, Generator generator) throws IOException {
        WordGenerator options = generator.words();
        FieldType type = context.field(options.field());
        String source = type == null ? options.field() : type.name();
        List<String> filtered = filter(generator.preFilter(), words.getFirst().text());
        if (filtered.isEmpty()) {
            return;
        }
        Term typed = new Term(source, filtered.getLast());
        DirectSpellChecker checker = options.checker();
        if (options.mode() != SuggestMode.SUGGEST_ALWAYS) {
            checker.setThresholdFrequency(requiredFrequency(reader.docFreq(typed), options));
        }
        for (SuggestWord found : checker.suggestSimilar(typed, options.size(), reader, options.mode())) {
            for (String text : filter(generator.postFilter(), found.string)) {
                if (words.stream().noneMatch(word -> word.text().equals(text))) {
                    words.add(new Word(text, found.score, false));
                }
            }
        }
    }

    /** A word that is in the index gives way only to one that is clearly more common. */
    private static float requiredFrequency(int typedFrequency, WordGenerator options) {
        return typedFrequency == 0
                ? options.minDocumentFrequency()
                : Math.round(typedFrequency * Math.log10(typedFrequency) / Math.log10(5) + 1);
    }

    private List<String> filter(@Nullable String analyzer, String word) throws IOException {
        if (analyzer == null) {
            return List.of(word);
        }
        return AnalyzedWord.of(SuggesterRequest.analyzerNamed(analyzer, context), field, word).stream()
                .map(AnalyzedWord::text)
                .toList();
    }
}
