package dev.larch.search.suggest;

import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/**
 * Finds the likeliest phrases that can be made by replacing a few words. A phrase's score sums, over its words, the
 * logarithm of how likely the word was meant times how likely it is after the words before it.
 */
final class PhraseSearch {
    private static final int MAX_STEPS = 5_000_000;

    private final List<List<Word>> positions;
    private final PhraseSuggester request;
    private final int gramSize;
    private final WordCounts counts;
    private final Word[] path;
    private final PriorityQueue<Phrase> best = new PriorityQueue<>(Phrase.WORST_FIRST);
    private final Cancellation cancellation = RequestScope.current().cancellation();
    private double cutoff = Double.MIN_VALUE;
    private int steps;

    /** A word that may stand at a position; {@code typed} if the user wrote it. */
    record Word(String text, double likelihood, boolean typed) {}

    record Phrase(List<Word> words, String text, double score) {
        static final Comparator<Phrase> WORST_FIRST =
                Comparator.comparingDouble(Phrase::score).thenComparing(Phrase::text, Comparator.reverseOrder());
    }

    /** Each position lists the word that was typed, then its alternatives. */
    PhraseSearch(List<List<Word>> positions, PhraseSuggester request, int gramSize, WordCounts counts) {
        this.positions = positions;
        this.request = request;
        this.gramSize = gramSize;
        this.counts = counts;
        this.path = new Word[positions.size()];
    }

    /** The score that a phrase must beat, known after {@link #run}. */
    double cutoff() {
        return cutoff;
    }

    List<Phrase> run(int size) throws IOException {
        if (request.confidence() > 0) {
            double typed = 0;
            for (int position = 0; position < path.length; position++) {
                typed += place(position, positions.get(position).getFirst());
            }
            cutoff = Math.exp(typed) * request.confidence();
        }
        float errors = request.maxErrors();
        extend(0, Math.max(1, errors >= 1 ? (int) errors : Math.round(errors * path.length)), 0, size);
        return best.stream().sorted(Phrase.WORST_FIRST.reversed()).toList();
    }

    private void extend(int position, int changesLeft, double score, int size) throws IOException {
        if (position == path.length) {
            offer(Math.exp(score), size);
            return;
        }
        cancellation.throwIfCancelled();
        if (++steps > MAX_STEPS) {
            throw LarchException.illegalArgument(
                    "the phrase suggester has too many phrases to weigh; lower [max_errors] or [token_limit]");
        }
        List<Word> words = positions.get(position);
        for (int choice = 0; choice < (changesLeft > 0 ? words.size() : 1); choice++) {
            double extended = score + place(position, words.get(choice));
            extend(position + 1, choice == 0 ? changesLeft : changesLeft - 1, extended, size);
        }
    }

    private void offer(double score, int size) {
        if (score > cutoff && (best.size() < size || score >= best.element().score())) {
            String text = Arrays.stream(path).map(Word::text).collect(Collectors.joining(" "));
            best.add(new Phrase(List.of(path), text, score));
            if (best.size() > size) {
                best.remove();
            }
        }
    }

    /** Puts a word on the path and returns what it adds to the score. */
    private double place(int position, Word word) throws IOException {
        path[position] = word;
        int length = Math.min(Math.min(gramSize, 3), position + 1);
        Smoothing.Evidence evidence = new Smoothing.Evidence(
                length,
                counts.of(word.text),
                length < 2 ? 0 : count(position - 1, position),
                length < 2 ? 0 : count(position - 1, position - 1),
                length < 3 ? 0 : count(position - 2, position),
                length < 3 ? 0 : count(position - 2, position - 1),
                counts.occurrences(),
                counts.distinct());
        return Math.log10(word.likelihood * request.smoothing().likelihood(evidence));
    }

    private long count(int first, int last) throws IOException {
        StringJoiner shingle = new StringJoiner(request.separator());
        for (int position = first; position <= last; position++) {
            shingle.add(path[position].text);
        }
        return counts.of(shingle.toString());
    }
}
