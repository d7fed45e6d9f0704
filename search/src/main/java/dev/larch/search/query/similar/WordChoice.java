package dev.larch.search.query.similar;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.search.query.LuceneQueries;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermQuery;

/**
 * Which words of the input {@code more_like_this} searches for.
 *
 * @param maxWordLength 0 for no limit
 * @param boostFactor what the best word is boosted by, and the others in proportion; 0 for no boosts
 */
public record WordChoice(
        int maxQueryTerms,
        int minTermFrequency,
        int minDocumentFrequency,
        int maxDocumentFrequency,
        int minWordLength,
        int maxWordLength,
        List<String> stopWords,
        float boostFactor) {

    static WordChoice parse(JsonFields fields) {
        WordChoice choice = new WordChoice(
                fields.integer("max_query_terms", 25),
                fields.integer("min_term_freq", 2),
                fields.integer("min_doc_freq", 5),
                fields.integer("max_doc_freq", Integer.MAX_VALUE),
                fields.integer("min_word_length", 0),
                fields.integer("max_word_length", 0),
                fields.strings("stop_words"),
                fields.floatValue("boost_terms", 0));
        if (choice.maxQueryTerms <= 0) {
            throw LarchException.illegalArgument("requires 'maxQueryTerms' to be greater than 0");
        }
        return choice;
    }

    /** Queries for the words with the highest tf-idf, each in the field where most documents have it. */
    List<Query> choose(Map<String, Integer> counts, List<String> fields, IndexReader reader) throws IOException {
        List<Candidate> candidates = new ArrayList<>();
        Set<String> stopped = Set.copyOf(stopWords);
        for (Map.Entry<String, Integer> count : counts.entrySet()) {
            String word = count.getKey();
            if (count.getValue() < minTermFrequency
                    || word.length() < minWordLength
                    || (maxWordLength > 0 && word.length() > maxWordLength)
                    || stopped.contains(word)) {
                continue;
            }
            Term best = null;
            int documents = 0;
            for (String field : fields) {
                Term term = new Term(field, word);
                int frequency = reader.docFreq(term);
                if (frequency > documents) {
                    best = term;
                    documents = frequency;
                }
            }
            if (best != null && documents >= minDocumentFrequency && documents <= maxDocumentFrequency) {
                float rarity = (float) (Math.log((reader.numDocs() + 1) / (double) (documents + 1)) + 1);
                candidates.add(new Candidate(best, count.getValue() * rarity));
            }
        }
        candidates.sort(Comparator.comparingDouble(Candidate::score).reversed().thenComparing(Candidate::term));
        List<Candidate> chosen = candidates
                .subList(0, Math.min(maxQueryTerms, candidates.size()))
                .reversed();
        return chosen.stream()
                .map(candidate -> LuceneQueries.boosted(
                        new TermQuery(candidate.term()),
                        boostFactor == 0
                                ? 1
                                : boostFactor
                                        * candidate.score()
                                        / chosen.getFirst().score()))
                .toList();
    }

    private record Candidate(Term term, float score) {}
}
