package dev.larch.index.cost;

import java.util.EnumSet;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.index.IndexWriter;

/**
 * The most that an analyzer, or a part of one, can make of a text, known without running it. Size is counted in the
 * characters of all tokens. The bound may be generous: it never refuses a text, it only tells which need no counting.
 */
public final class Growth {
    public static final Growth NONE = new Growth(DoubleUnaryOperator.identity(), false, Set.of());

    /** The heap for each character, if the tokens are short and no two are the same. */
    static final int BYTES_PER_CHARACTER = 64;

    private final DoubleUnaryOperator size;
    private final boolean expands;
    private final Set<Trait> traits;
    private final long trialFrom;

    /** What else decides how much work there can be. */
    public enum Trait {
        /** It may put several tokens at one position, which multiplies the paths through them. */
        STACKS,
        /** It runs a pattern or a script, whose steps do not follow from the length of the text. */
        UNPREDICTABLE,
        /** A token may be as long as the text. */
        LONG_TOKENS,
        /** It edits a token in place and shifts the rest each time, which is quadratic in the token's length. */
        SHIFTS
    }

    /** An analyzer that knows its growth. Any other only splits and trims its text. */
    public interface Known {
        Growth growth();
    }

    private Growth(DoubleUnaryOperator size, boolean expands, Set<Trait> traits) {
        this.size = size;
        this.expands = expands;
        this.traits = traits;
        if (traits.contains(Trait.UNPREDICTABLE)) {
            this.trialFrom = 0;
        } else {
            boolean quadratic = traits.contains(Trait.LONG_TOKENS) && traits.contains(Trait.SHIFTS);
            this.trialFrom = quadratic ? IndexWriter.MAX_TERM_LENGTH : Long.MAX_VALUE;
        }
    }

    public static Growth of(Analyzer analyzer) {
        return analyzer instanceof Known known ? known.growth() : NONE;
    }

    public static Growth by(DoubleUnaryOperator size) {
        return new Growth(size, true, Set.of());
    }

    public static Growth times(double factor) {
        return factor <= 1 ? NONE : by(characters -> characters * factor);
    }

    /** For a filter that keeps each token, and may add others at its position. */
    public static Growth stacking(double factor) {
        return times(factor).with(Trait.STACKS);
    }

    public Growth with(Trait trait) {
        return new Growth(size, expands, joined(Set.of(trait)));
    }

    /** This part, followed by another. */
    public Growth then(Growth next) {
        DoubleUnaryOperator both = next.expands ? size.andThen(next.size) : size;
        return new Growth(both, expands || next.expands, joined(next.traits));
    }

    /** The tokens of this part together with those that another makes of the same input. */
    public Growth beside(Growth other) {
        DoubleUnaryOperator both = characters -> size.applyAsDouble(characters) + other.size.applyAsDouble(characters);
        return new Growth(both, true, joined(other.traits));
    }

    private Set<Trait> joined(Set<Trait> others) {
        Set<Trait> all = EnumSet.noneOf(Trait.class);
        all.addAll(traits);
        all.addAll(others);
        return all;
    }

    public boolean expands() {
        return expands;
    }

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }

    /** The most heap that the terms of a text can take. */
    public long termBytes(long length) {
        double characters = expands ? size.applyAsDouble(length + 1) : length + 1;
        return DocumentCost.capped(characters * BYTES_PER_CHARACTER);
    }

    /** Whether the steps for a text have to be counted, however little heap it takes. */
    public boolean needsTrial(long length) {
        return length >= trialFrom;
    }
}
