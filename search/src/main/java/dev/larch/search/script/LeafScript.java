package dev.larch.search.script;

import dev.larch.script.ScriptRun;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.apache.lucene.search.Scorable;
import org.jspecify.annotations.Nullable;

/** A script on one segment, for one thread. Documents may come in any order; ascending is fastest. */
public final class LeafScript implements ScriptRun {
    static final String SCORE = "_score";

    private final ScriptRun run;
    private final LeafDocument document;
    private final boolean needsScore;
    private @Nullable Scorable scorer;

    LeafScript(ScriptRun run, LeafDocument document, boolean needsScore) {
        this.run = run;
        this.document = document;
        this.needsScore = needsScore;
    }

    public void setDocument(int number) {
        document.moveTo(number);
    }

    public void setScore(double score) {
        if (needsScore) {
            run.set(SCORE, score);
        }
    }

    /** Takes the score from the scorer at each run, if the script reads it. */
    public void setScorer(Scorable source) {
        scorer = needsScore ? source : null;
    }

    /** Sets {@code _value}, for an aggregation's value script. */
    public void setValue(@Nullable Object value) {
        run.set("_value", value);
    }

    @Override
    public Map<String, @Nullable Object> params() {
        return run.params();
    }

    @Override
    public void set(String variable, @Nullable Object value) {
        run.set(variable, value);
    }

    /** A date that the script returns is a {@link ScriptDate} or one of {@code java.time}'s. */
    @Override
    public @Nullable Object run() {
        if (scorer != null) {
            try {
                setScore(scorer.score());
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
        return run.run();
    }
}
