package dev.larch.search.collect;

import dev.larch.search.hits.Total;
import java.io.IOException;
import java.util.Collection;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.TermStates;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.DisjunctionMaxQuery;
import org.apache.lucene.search.FieldExistsQuery;
import org.apache.lucene.search.IndexOrDocValuesQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.IndexSortSortedNumericDocValuesRangeQuery;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.NumericDocValuesRangeQuery;
import org.apache.lucene.search.PointRangeQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermQuery;
import org.jspecify.annotations.Nullable;

/** Reads the number of matches off the index, where it has it. Ranking is then free to skip most of them. */
public final class CountShortcut {
    private CountShortcut() {}

    /** An equal query whose terms are looked up already, so that counting and scoring share one look-up. */
    public static Query withTermsLookedUp(Query query, IndexSearcher searcher) throws IOException {
        boolean counted = query instanceof TermQuery || (query instanceof BooleanQuery bool && isAnyOf(bool));
        return !counted
                ? query
                : QueryTrees.replaceLeaves(
                        query,
                        clause -> clause instanceof TermQuery term && term.getTermStates() == null
                                ? new TermQuery(term.getTerm(), TermStates.build(searcher, term.getTerm(), true))
                                : clause);
    }

    /** The exact total, or a lower bound above {@code limit}, or null if the matches have to be visited. */
    public static @Nullable Total of(Query query, IndexSearcher searcher, int limit) throws IOException {
        IndexReader reader = searcher.getIndexReader();
        if (query instanceof MatchAllDocsQuery) {
            return new Total(reader.numDocs(), true);
        }
        if (query instanceof TermQuery term && !reader.hasDeletions()) {
            return new Total(documentFrequency(term, reader), true);
        }
        if (reader.numDocs() <= limit) {
            return null;
        }
        long atLeast = mostFrequentAlternative(query, reader) - reader.numDeletedDocs();
        return atLeast > limit ? new Total(atLeast, false) : null;
    }

    /** Whether listing all matches is so quick that it may be done twice, or without need. */
    public static boolean isCheap(Query query) {
        return switch (query) {
            case BoostQuery boosted -> isCheap(boosted.getQuery());
            case ConstantScoreQuery constant -> isCheap(constant.getQuery());
            case BooleanQuery bool -> bool.clauses().stream().allMatch(clause -> isCheap(clause.query()));
            case IndexOrDocValuesQuery either -> isCheap(either.getIndexQuery());
            case IndexSortSortedNumericDocValuesRangeQuery range -> isCheap(range.getFallbackQuery());
            case TermQuery _,
                    MatchAllDocsQuery _,
                    FieldExistsQuery _,
                    PointRangeQuery _,
                    NumericDocValuesRangeQuery _ -> true;
            default -> false;
        };
    }

    /** The document frequency of the commonest term that is enough for a match. */
    private static long mostFrequentAlternative(Query query, IndexReader reader) throws IOException {
        return switch (query) {
            case BoostQuery boosted -> mostFrequentAlternative(boosted.getQuery(), reader);
            case ConstantScoreQuery constant -> mostFrequentAlternative(constant.getQuery(), reader);
            case MatchAllDocsQuery _ -> reader.maxDoc();
            case TermQuery term -> documentFrequency(term, reader);
            case DisjunctionMaxQuery best -> mostFrequentOf(best.getDisjuncts(), reader);
            case BooleanQuery any when isAnyOf(any) -> mostFrequentOf(any.getClauses(Occur.SHOULD), reader);
            default -> 0;
        };
    }

    private static boolean isAnyOf(BooleanQuery bool) {
        return bool.getMinimumNumberShouldMatch() <= 1
                && bool.getClauses(Occur.SHOULD).size() == bool.clauses().size();
    }

    private static int documentFrequency(TermQuery term, IndexReader reader) throws IOException {
        return term.getTermStates() == null
                ? reader.docFreq(term.getTerm())
                : term.getTermStates().docFreq();
    }

    private static long mostFrequentOf(Collection<Query> alternatives, IndexReader reader) throws IOException {
        long most = 0;
        for (Query alternative : alternatives) {
            most = Math.max(most, mostFrequentAlternative(alternative, reader));
        }
        return most;
    }
}
