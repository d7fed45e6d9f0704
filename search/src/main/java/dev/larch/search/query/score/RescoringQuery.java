package dev.larch.search.query.score;

import java.io.IOException;
import java.util.Objects;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.Explanation;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Matches;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.ScorerSupplier;
import org.apache.lucene.search.TwoPhaseIterator;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.IOFunction;
import org.jspecify.annotations.Nullable;

/** Matches what another query matches, with scores that a formula gives, and drops those under a minimum. */
public final class RescoringQuery extends Query {
    private final Query query;
    private final Formula formula;
    private final @Nullable Float minScore;

    RescoringQuery(Query query, Formula formula, @Nullable Float minScore) {
        this.query = query;
        this.formula = formula;
        this.minScore = minScore;
    }

    /** The query whose matches are scored anew. */
    public Query query() {
        return query;
    }

    @Override
    public Query rewrite(IndexSearcher searcher) throws IOException {
        Query rewritten = query.rewrite(searcher);
        return rewritten == query ? this : new RescoringQuery(rewritten, formula, minScore);
    }

    @Override
    public Weight createWeight(IndexSearcher searcher, ScoreMode mode, float boost) throws IOException {
        if (!mode.needsScores() && minScore == null) {
            return query.createWeight(searcher, mode, boost);
        }
        ScoreMode innerMode = formula.needsScore() ? ScoreMode.COMPLETE : ScoreMode.COMPLETE_NO_SCORES;
        Weight inner = query.createWeight(searcher, innerMode, formula.boostsQuery() ? boost : 1);
        return new RescoringWeight(inner, formula.prepare(searcher), formula.boostsQuery() ? 1 : boost);
    }

    @Override
    public void visit(QueryVisitor visitor) {
        query.visit(visitor.getSubVisitor(BooleanClause.Occur.MUST, this));
    }

    @Override
    public String toString(String defaultField) {
        return formula.describe(query.toString(defaultField));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RescoringQuery that
                && query.equals(that.query)
                && formula.equals(that.formula)
                && Objects.equals(minScore, that.minScore);
    }

    @Override
    public int hashCode() {
        return Objects.hash(classHash(), query, formula, minScore);
    }

    /** The way to a new score. */
    interface Formula {
        boolean needsScore();

        /** Whether a boost goes into the inner query's score, and not into the result. */
        boolean boostsQuery();

        IOFunction<LeafReaderContext, LeafFormula> prepare(IndexSearcher searcher) throws IOException;

        String describe(String query);
    }

    /** A formula on one segment; documents come in order. */
    interface LeafFormula {
        float score(int document, float queryScore) throws IOException;

        Explanation explain(int document, Explanation query) throws IOException;
    }

    private final class RescoringWeight extends Weight {
        private final Weight inner;
        private final IOFunction<LeafReaderContext, LeafFormula> leaves;
        private final float boost;

        RescoringWeight(Weight inner, IOFunction<LeafReaderContext, LeafFormula> leaves, float boost) {
            super(RescoringQuery.this);
            this.inner = inner;
            this.leaves = leaves;
            this.boost = boost;
        }

        @Override
        public @Nullable ScorerSupplier scorerSupplier(LeafReaderContext leaf) throws IOException {
            Scorer matches = inner.scorer(leaf);
            return matches == null
                    ? null
                    : new DefaultScorerSupplier(new RescoringScorer(matches, leaves.apply(leaf), boost));
        }

        @Override
        public Explanation explain(LeafReaderContext leaf, int document) throws IOException {
            Explanation matched = inner.explain(leaf, document);
            if (!matched.isMatch()) {
                return matched;
            }
            Explanation scored = leaves.apply(leaf).explain(document, matched);
            if (!scored.isMatch()) {
                return scored;
            }
            if (boost != 1) {
                scored = Explanation.match(
                        scored.getValue().floatValue() * boost,
                        "Boosted score, product of:",
                        Explanation.match(boost, "boost"),
                        scored);
            }
            if (minScore != null && scored.getValue().floatValue() < minScore) {
                return Explanation.noMatch(
                        "Score value is too low, expected at least " + minScore + " but got " + scored.getValue(),
                        scored);
            }
            return scored;
        }

        @Override
        public @Nullable Matches matches(LeafReaderContext leaf, int document) throws IOException {
            return inner.matches(leaf, document);
        }

        @Override
        public boolean isCacheable(LeafReaderContext leaf) {
            return false;
        }
    }

    private final class RescoringScorer extends Scorer {
        private static final float FORMULA_COST = 1000;

        private final Scorer matches;
        private final LeafFormula leafFormula;
        private final float boost;
        private final boolean needsScore = formula.needsScore();
        private int scoredDocument = -1;
        private float score;

        RescoringScorer(Scorer matches, LeafFormula leafFormula, float boost) {
            this.matches = matches;
            this.leafFormula = leafFormula;
            this.boost = boost;
        }

        @Override
        public int docID() {
            return matches.docID();
        }

        @Override
        public float score() throws IOException {
            if (scoredDocument != docID()) {
                score = boost * leafFormula.score(docID(), needsScore ? matches.score() : 0);
                scoredDocument = docID();
            }
            return score;
        }

        @Override
        public float getMaxScore(int upTo) {
            return Float.POSITIVE_INFINITY;
        }

        @Override
        public DocIdSetIterator iterator() {
            return minScore == null ? matches.iterator() : TwoPhaseIterator.asDocIdSetIterator(atLeast(minScore));
        }

        @Override
        public @Nullable TwoPhaseIterator twoPhaseIterator() {
            return minScore == null ? matches.twoPhaseIterator() : atLeast(minScore);
        }

        private TwoPhaseIterator atLeast(float minimum) {
            return new TwoPhaseIterator(matches.iterator()) {
                @Override
                public boolean matches() throws IOException {
                    return score() >= minimum;
                }

                @Override
                public float matchCost() {
                    return FORMULA_COST;
                }
            };
        }
    }
}
