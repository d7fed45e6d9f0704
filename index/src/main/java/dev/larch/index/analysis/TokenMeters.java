package dev.larch.index.analysis;

import dev.larch.index.cost.WorkBudget;
import java.io.IOException;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.apache.lucene.analysis.TokenFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;
import org.jspecify.annotations.Nullable;

/** Filters that change no token, and charge what passes through them to the thread's {@link WorkBudget}. */
public final class TokenMeters {
    /** So many characters are moved in the time of one step. */
    private static final int SHIFTS_PER_STEP = 64;

    /** A token with all its attributes, as a filter keeps it for later. */
    private static final int BYTES_PER_STATE = 320;

    private TokenMeters() {}

    /** Counts each token and its characters as steps. */
    public static TokenStream made(TokenStream input) {
        return each(input, (term, budget) -> budget.step(1 + term.length()));
    }

    /** Shows each token to a check before the next filter gets it. */
    static TokenStream each(TokenStream input, BiConsumer<CharTermAttribute, WorkBudget> check) {
        return new Meter(input) {
            @Override
            void count(WorkBudget budget) {
                check.accept(term, budget);
            }
        };
    }

    /** Goes before a filter whose work is quadratic in the length of a token. */
    static TokenStream beforeShifting(TokenStream input) {
        return each(input, (term, budget) -> budget.step((long) term.length() * term.length() / SHIFTS_PER_STEP));
    }

    /** For tokens that are remembered: until the text ends, or only until the next position. */
    public static TokenStream kept(
            TokenStream input, int bytesPerToken, int bytesPerCharacter, boolean forOnePosition) {
        return new Meter(input) {
            private final PositionIncrementAttribute increment = addAttribute(PositionIncrementAttribute.class);

            @Override
            void count(WorkBudget budget) {
                if (forOnePosition && increment.getPositionIncrement() > 0) {
                    keptBytes = 0;
                }
                keptBytes += bytesPerToken + (long) term.length() * bytesPerCharacter;
                budget.requireRoom(keptBytes);
            }
        };
    }

    /** Surrounds a filter that gives out the tokens it takes in, but may hold any number of them back. */
    static TokenStream buffered(TokenStream input, UnaryOperator<TokenStream> filter) {
        Meter entering = new Meter(input) {
            @Override
            void count(WorkBudget budget) {
                keptBytes += stateBytes();
                budget.requireRoom(keptBytes);
            }
        };
        return new Meter(filter.apply(entering)) {
            @Override
            void count(WorkBudget budget) {
                entering.keptBytes -= stateBytes();
            }
        };
    }

    private abstract static class Meter extends TokenFilter {
        final CharTermAttribute term = addAttribute(CharTermAttribute.class);
        long keptBytes;
        private @Nullable WorkBudget limited;

        Meter(TokenStream input) {
            super(input);
        }

        abstract void count(WorkBudget budget);

        final long stateBytes() {
            return BYTES_PER_STATE + (long) term.length() * Character.BYTES;
        }

        @Override
        public final void reset() throws IOException {
            super.reset();
            WorkBudget budget = WorkBudget.current();
            limited = budget.isLimited() ? budget : null;
            keptBytes = 0;
        }

        @Override
        public final boolean incrementToken() throws IOException {
            if (!input.incrementToken()) {
                return false;
            }
            if (limited != null) {
                count(limited);
            }
            return true;
        }
    }
}
