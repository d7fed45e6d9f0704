package dev.larch.search.suggest;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonWriter;
import dev.larch.search.hits.Hit;
import dev.larch.search.query.QueryContext;
import dev.larch.search.sort.Rank;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.spell.DirectSpellChecker;

/** Offers indexed words in place of each word of the text. */
public record TermSuggester(WordGenerator generator) implements Suggester {
    @Override
    public String typeName() {
        return "term";
    }

    @Override
    public List<SuggestionEntry> suggest(
            SuggesterRequest request, QueryContext context, Function<List<Rank>, List<Hit>> fetch) throws IOException {
        String field = request.fieldIn(context).name();
        IndexReader reader = context.requireSearcher().getIndexReader();
        DirectSpellChecker checker = generator.checker();
        List<SuggestionEntry> entries = new ArrayList<>();
        for (AnalyzedWord word : AnalyzedWord.of(request.analyzerIn(context), field, request.text())) {
            RequestScope.current().cancellation().throwIfCancelled();
            List<SuggestionOption> options = Arrays.stream(checker.suggestSimilar(
                            new Term(field, word.text()), generator.size(), reader, generator.mode()))
                    .map(found -> new SuggestionOption(found.string, found.score, found.freq, JsonObject.EMPTY, null))
                    .toList();
            entries.add(new SuggestionEntry(
                    word.text(), word.start(), word.end() - word.start(), Double.NEGATIVE_INFINITY, options));
        }
        return entries;
    }

    @Override
    public List<SuggestionOption> merge(List<SuggestionOption> options) {
        List<SuggestionOption> merged = SuggestionOption.distinct(
                options,
                (first, second) -> new SuggestionOption(
                        first.text(),
                        Math.max(first.score(), second.score()),
                        first.frequency() + second.frequency(),
                        JsonObject.EMPTY,
                        null));
        Comparator<SuggestionOption> byFrequency =
                Comparator.comparingLong(SuggestionOption::frequency).reversed();
        Comparator<SuggestionOption> order = generator.byFrequency()
                ? byFrequency.thenComparing(SuggestionOption.BY_SCORE)
                : SuggestionOption.BY_SCORE.thenComparing(byFrequency);
        merged.sort(order.thenComparing(SuggestionOption::text));
        return merged;
    }

    @Override
    public void write(SuggestionOption option, JsonWriter out) {
        out.field("score", option.score()).field("freq", option.frequency());
    }
}
