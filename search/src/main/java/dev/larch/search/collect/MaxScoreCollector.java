package dev.larch.search.collect;

import dev.larch.search.hits.Hits;
import java.io.IOException;
import java.util.Objects;
import org.apache.lucene.search.Scorable;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.SimpleCollector;
import org.jspecify.annotations.Nullable;

/** Finds the highest score when hits are sorted by something else. */
public final class MaxScoreCollector extends SimpleCollector {
    private @Nullable Scorable scorer;
    private float maxScore = Float.NaN;

    /** NaN if nothing matched. */
    public float maxScore() {
        return maxScore;
    }

    @Override
    public void setScorer(Scorable current) {
        scorer = current;
    }

    @Override
    public void collect(int doc) throws IOException {
        maxScore = Hits.higherScore(maxScore, Objects.requireNonNull(scorer).score());
    }

    @Override
    public ScoreMode scoreMode() {
        return ScoreMode.COMPLETE;
    }
}
