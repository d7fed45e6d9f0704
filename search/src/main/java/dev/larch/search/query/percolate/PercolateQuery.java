package dev.larch.search.query.percolate;

import dev.larch.common.concurrent.RequestScope;
import java.io.IOException;
import java.util.Collection;
import java.util.Collections;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.Explanation;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.ScorerSupplier;
import org.apache.lucene.search.TwoPhaseIterator;
import org.apache.lucene.search.Weight;
import org.jspecify.annotations.Nullable;

/** Matches the stored queries that match a percolated document; each scores as it does on its best document. */
final class PercolateQuery extends Query {
    private static final float QUERY_COST = 10_000;

    private final Percolation percolation;

    PercolateQuery(Percolation percolation) {
        this.percolation = percolation;
    }

    @Override
    public Weight createWeight(IndexSearcher searcher, ScoreMode mode, float boost) {
        return new Weight(this) {
            @Override
            public ScorerSupplier scorerSupplier(LeafReaderContext leaf) throws IOException {
                return new DefaultScorerSupplier(new StoredQueryScorer(leaf.reader(), boost));
            }

            @Override
            public Explanation explain(LeafReaderContext leaf, int document) throws IOException {
                Scorer scorer = new StoredQueryScorer(leaf.reader(), boost);
                return scorer.iterator().advance(document) == document
                        ? Explanation.match(scorer.score(), "PercolateQuery")
                        : Explanation.noMatch("PercolateQuery");
            }

            @Override
            public boolean isCacheable(LeafReaderContext leaf) {
                return false;
            }
        };
    }

    @Override
    public void visit(QueryVisitor visitor) {
        visitor.visitLeaf(this);
    }

    @Override
    public String toString(String defaultField) {
        return "PercolateQuery{field=" + percolation.field() + ", documents="
                + percolation.documents().sources() + "}";
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PercolateQuery that && percolation == that.percolation;
    }

    @Override
    public int hashCode() {
        return percolation.hashCode();
    }

    private final class StoredQueryScorer extends Scorer {
        private final TwoPhaseIterator verified;
        private float score;

        StoredQueryScorer(LeafReader segment, float boost) throws IOException {
            BinaryDocValues stored = DocValues.getBinary(segment, percolation.field());
            verified = new TwoPhaseIterator(percolation.candidates(segment)) {
                @Override
                public boolean matches() throws IOException {
                    RequestScope.current().cancellation().throwIfCancelled();
                    if (!stored.advanceExact(approximation.docID())) {
                        return false;
                    }
                    Collection<Float> scores = percolation
                            .documents()
                            .matching(percolation.build(stored.binaryValue()))
                            .values();
                    score = scores.isEmpty() ? 0 : boost * Collections.max(scores);
                    return !scores.isEmpty();
                }

                @Override
                public float matchCost() {
                    return QUERY_COST;
                }
            };
        }

        @Override
        public int docID() {
            return verified.approximation().docID();
        }

        @Override
        public DocIdSetIterator iterator() {
            return TwoPhaseIterator.asDocIdSetIterator(verified);
        }

        @Override
        public TwoPhaseIterator twoPhaseIterator() {
            return verified;
        }

        @Override
        public float score() {
            return score;
        }

        @Override
        public float getMaxScore(int upTo) {
            return Float.POSITIVE_INFINITY;
        }
    }
}
