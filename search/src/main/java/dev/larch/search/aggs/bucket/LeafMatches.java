package dev.larch.search.aggs.bucket;

import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.TwoPhaseIterator;
import org.apache.lucene.search.Weight;
import org.jspecify.annotations.Nullable;

/** Tells whether documents of a segment match a query. They are asked in an order that never goes down. */
final class LeafMatches {
    private final DocIdSetIterator candidates;
    private final @Nullable TwoPhaseIterator confirmation;
    private int lastDoc = -1;
    private boolean lastMatched;

    LeafMatches(Weight weight, LeafReaderContext leaf) throws IOException {
        Scorer scorer = weight.scorer(leaf);
        confirmation = scorer == null ? null : scorer.twoPhaseIterator();
        if (confirmation != null) {
            candidates = confirmation.approximation();
        } else {
            candidates = scorer == null ? DocIdSetIterator.empty() : scorer.iterator();
        }
    }

    boolean matches(int doc) throws IOException {
        if (doc != lastDoc) {
            if (candidates.docID() < doc) {
                candidates.advance(doc);
            }
            lastDoc = doc;
            lastMatched = candidates.docID() == doc && (confirmation == null || confirmation.matches());
        }
        return lastMatched;
    }
}
