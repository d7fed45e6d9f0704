package dev.larch.index.analysis;

import dev.larch.index.cost.Growth;
import dev.larch.index.cost.WorkBudget;
import java.io.Reader;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.lucene.analysis.TokenStream;

/**
 * Bounds a part that runs a Java regular expression. Lucene's parts match on buffers of their own, where nothing can be
 * counted, so the guard first makes the same matches on a text that counts. What passes is known to end.
 */
final class PatternGuard {
    /** Up to this size, the output of a linear expression is not worth predicting. */
    private static final int SMALL_OUTPUT = 1 << 16;

    private static final int BYTES_PER_OUTPUT_CHARACTER = 4;

    private final Pattern pattern;
    private final PatternShape shape;
    private final Use use;
    private final int replacementLength;
    private final long references;

    /** How the part matches. */
    enum Use {
        EVERY_MATCH,
        FIRST_MATCH,
        WHOLE_TEXT
    }

    PatternGuard(String expression, int flags, Use use, String replacement) {
        this.pattern = Pattern.compile(expression, flags);
        this.shape = PatternShape.of(pattern, flags);
        this.use = use;
        this.replacementLength = replacement.length();
        this.references = replacement.chars().filter(symbol -> symbol == '$').count();
    }

    /** For a part that only finds matches. */
    static PatternGuard finding(String expression, int flags) {
        return new PatternGuard(expression, flags, Use.EVERY_MATCH, "");
    }

    Pattern pattern() {
        return pattern;
    }

    /** The growth of a part that gives out what lies between matches, and their replacements. */
    Growth growth() {
        Growth replaced = copies(references, 1 + 2L * replacementLength).with(Growth.Trait.LONG_TOKENS);
        return shape.linear() ? replaced : replaced.with(Growth.Trait.UNPREDICTABLE);
    }

    /** The growth of a part that gives out the groups of each match. */
    Growth growthOfGroups() {
        return growth().then(copies(pattern.matcher("").groupCount(), 1));
    }

    private Growth copies(long groups, long factor) {
        return groups > 0 && shape.looksAround()
                ? Growth.by(size -> size * (factor + groups * size))
                : Growth.times(factor + groups);
    }

    Reader before(Reader input) {
        return TextMeters.whole(input, this::check);
    }

    TokenStream before(TokenStream input) {
        return TokenMeters.each(input, this::check);
    }

    void check(CharSequence text, WorkBudget budget) {
        budget.step(text.length());
        if (shape.linear() && (text.length() + 1L) * replacementLength <= SMALL_OUTPUT) {
            return;
        }
        try {
            match(text, budget);
        } catch (StackOverflowError _) {
            throw budget.stackOverflowed();
        }
    }

    private void match(CharSequence text, WorkBudget budget) {
        Matcher matcher = shape.probed().matcher(new CountedText(text, budget)).useTransparentBounds(true);
        if (use == Use.WHOLE_TEXT) {
            matcher.matches();
            return;
        }
        long output = 0;
        boolean more = true;
        while (more && matcher.find()) {
            long written = replacementLength + (references == 0 ? 0 : references * longestGroup(matcher));
            output += written;
            budget.step(1 + written);
            budget.requireRoom(output * BYTES_PER_OUTPUT_CHARACTER);
            more = use == Use.EVERY_MATCH;
        }
    }

    private static int longestGroup(Matcher matcher) {
        int longest = 0;
        for (int group = 0; group <= matcher.groupCount(); group++) {
            longest = Math.max(longest, matcher.end(group) - matcher.start(group));
        }
        return longest;
    }

    private record CountedText(CharSequence text, WorkBudget budget) implements CharSequence {
        @Override
        public char charAt(int index) {
            budget.step(1);
            return text.charAt(index);
        }

        @Override
        public int length() {
            budget.step(1);
            return text.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.subSequence(start, end);
        }

        @Override
        public String toString() {
            budget.step(text.length());
            return text.toString();
        }
    }
}
