package dev.larch.search.scan;

import java.io.IOException;
import java.util.Objects;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.ScorerSupplier;
import org.apache.lucene.search.TwoPhaseIterator;
import org.apache.lucene.search.Weight;
import org.jspecify.annotations.Nullable;

/** Asks a query about single documents of one segment, in rising order. */
public final class DocumentMatcher {
    private final @Nullable Scorer scorer;
    private final @Nullable TwoPhaseIterator confirmation;
    private final DocIdSetIterator candidates;

    public DocumentMatcher(Weight weight, LeafReaderContext leaf) throws IOException {
        ScorerSupplier supplier = weight.scorerSupplier(leaf);
        scorer = supplier == null ? null : supplier.get(0);
        confirmation = scorer == null ? null : scorer.twoPhaseIterator();
        if (confirmation != null) {
            candidates = confirmation.approximation();
        } else {
            candidates = scorer == null ? DocIdSetIterator.empty() : scorer.iterator();
        }
    }

    /** May be asked once for each document. */
    public boolean matches(int doc) throws IOException {
        if (candidates.docID() < doc) {
            candidates.advance(doc);
        }
        return candidates.docID() == doc && (confirmation == null || confirmation.matches());
    }

    /** The first match from {@code doc} up to but not including {@code end}, or {@code end} if there is none. */
    public int nextMatch(int doc, int end) throws IOException {
        int candidate = candidates.docID() < doc ? candidates.advance(doc) : candidates.docID();
        while (candidate < end && confirmation != null && !confirmation.matches()) {
            candidate = candidates.nextDoc();
        }
        return Math.min(candidate, end);
    }

    /** What scores the document that matched last. */
    public Scorer scorer() {
        return Objects.requireNonNull(scorer);
    }
}
