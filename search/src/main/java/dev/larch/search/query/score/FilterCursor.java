package dev.larch.search.query.score;

import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.TwoPhaseIterator;
import org.apache.lucene.search.Weight;
import org.jspecify.annotations.Nullable;

/** Says whether a filter matches documents of one segment, which must come in order. */
final class FilterCursor {
    private final DocIdSetIterator candidates;
    private final @Nullable TwoPhaseIterator check;

    private FilterCursor(@Nullable Scorer scorer) {
        check = scorer == null ? null : scorer.twoPhaseIterator();
        if (check != null) {
            candidates = check.approximation();
        } else {
            candidates = scorer == null ? DocIdSetIterator.empty() : scorer.iterator();
        }
    }

    boolean matches(int document) throws IOException {
        int reached = candidates.docID() < document ? candidates.advance(document) : candidates.docID();
        return reached == document && (check == null || check.matches());
    }

    /** A filter that is ready for one searcher. */
    record Source(Weight weight) {
        Source(IndexSearcher searcher, Query filter) throws IOException {
            this(searcher.createWeight(searcher.rewrite(filter), ScoreMode.COMPLETE_NO_SCORES, 1));
        }

        FilterCursor on(LeafReaderContext leaf) throws IOException {
            return new FilterCursor(weight.scorer(leaf));
        }
    }
}
