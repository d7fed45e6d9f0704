package dev.larch.search.collect;

import dev.larch.search.scan.DocumentMatcher;
import java.io.IOException;
import java.util.Objects;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.CollectionTerminatedException;
import org.apache.lucene.search.Collector;
import org.apache.lucene.search.LeafCollector;
import org.apache.lucene.search.Scorable;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Weight;
import org.jspecify.annotations.Nullable;

/** Passes on only the matches that clear a test: a post filter, a least score, or a cap on their number. */
public abstract class GateCollector implements Collector {
    private final Collector inner;

    GateCollector(Collector inner) {
        this.inner = inner;
    }

    /** The test for one segment. It is asked about documents in rising order. */
    interface Gate {
        boolean admits(int doc, Scorable scorer) throws IOException;
    }

    abstract Gate gate(LeafReaderContext leaf) throws IOException;

    public static Collector filtering(Collector inner, Weight filter) {
        return new GateCollector(inner) {
            @Override
            Gate gate(LeafReaderContext leaf) throws IOException {
                DocumentMatcher matcher = new DocumentMatcher(filter, leaf);
                return (doc, _) -> matcher.matches(doc);
            }
        };
    }

    public static Collector scoringAtLeast(Collector inner, float minScore) {
        return new GateCollector(inner) {
            @Override
            Gate gate(LeafReaderContext leaf) {
                return (_, scorer) -> scorer.score() >= minScore;
            }

            @Override
            public ScoreMode scoreMode() {
                return inner.scoreMode() == ScoreMode.TOP_SCORES ? ScoreMode.TOP_SCORES : ScoreMode.COMPLETE;
            }
        };
    }

    @Override
    public ScoreMode scoreMode() {
        return inner.scoreMode();
    }

    @Override
    public final LeafCollector getLeafCollector(LeafReaderContext leaf) throws IOException {
        Gate gate = gate(leaf);
        LeafCollector target = inner.getLeafCollector(leaf);
        return new LeafCollector() {
            private @Nullable Scorable scorer;

            @Override
            public void setScorer(Scorable current) throws IOException {
                scorer = current;
                target.setScorer(current);
            }

            @Override
            public void collect(int doc) throws IOException {
                if (gate.admits(doc, Objects.requireNonNull(scorer))) {
                    target.collect(doc);
                }
            }

            @Override
            public void finish() throws IOException {
                target.finish();
            }
        };
    }

    /** Ends the search at the first match beyond a number. Only matches that pass {@code counted} use it up. */
    public static final class Capped extends GateCollector {
        private final @Nullable Weight counted;
        private int remaining;
        private boolean reached;

        public Capped(Collector inner, int most, @Nullable Weight counted) {
            super(inner);
            this.remaining = most;
            this.counted = counted;
        }

        public boolean reached() {
            return reached;
        }

        @Override
        public ScoreMode scoreMode() {
            return super.scoreMode().needsScores() ? ScoreMode.COMPLETE : ScoreMode.COMPLETE_NO_SCORES;
        }

        @Override
        Gate gate(LeafReaderContext leaf) throws IOException {
            if (reached) {
                throw new CollectionTerminatedException();
            }
            DocumentMatcher matcher = counted == null ? null : new DocumentMatcher(counted, leaf);
            return (doc, _) -> {
                if ((matcher == null || matcher.matches(doc)) && remaining-- == 0) {
                    reached = true;
                    throw new CollectionTerminatedException();
                }
                return true;
            };
        }
    }
}
