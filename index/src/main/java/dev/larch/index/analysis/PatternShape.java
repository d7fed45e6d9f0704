package dev.larch.index.analysis;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * What the text of a Java regular expression tells about the work of matching it.
 *
 * @param linear it has no group, and repeats only the last item of an alternative, so it never goes back far
 * @param looksAround its groups may reach beyond the match, and so overlap those of other matches
 * @param probed the same expression with an empty lookahead wherever it can branch without reading a character. Under
 *     transparent bounds each lookahead asks the text for its length, which lets those branches be counted too.
 */
record PatternShape(boolean linear, boolean looksAround, Pattern probed) {
    private static final String PROBE = "(?=)";
    private static final String ESCAPE = "\\\\Q.*?(?:\\\\E|\\z)|\\\\[pPxN]\\{[^}]*}|\\\\c.|\\\\.";
    private static final Pattern ITEM_IN_CLASS = Pattern.compile(ESCAPE + "|\\[\\^?]?|.", Pattern.DOTALL);
    private static final Pattern ITEM = Pattern.compile(
            "(?<empty>[$^]|\\\\b\\{g}|\\\\[bBAGzZ]|\\\\[1-9]\\d*|\\\\k<\\w+>)|(?<flags>\\(\\?[a-zA-Z-]*[):])|" + ESCAPE
                    + "|\\[\\^?]?|\\(\\?<?[=!]|.",
            Pattern.DOTALL);

    /** The flags are those it was compiled with; a pattern itself reports them as they stand at its end. */
    static PatternShape of(Pattern pattern, int flags) {
        if ((flags & Pattern.LITERAL) != 0) {
            return new PatternShape(true, false, pattern);
        }
        return new Scanner(pattern, flags).scan();
    }

    private static final class Scanner {
        private final Pattern pattern;
        private final int flags;
        private final String text;
        private final StringBuilder probed = new StringBuilder();
        private boolean comments;
        private boolean linear;
        private boolean looksAround;
        private int classDepth;

        Scanner(Pattern pattern, int flags) {
            this.flags = flags;
            this.pattern = pattern;
            this.text = pattern.pattern();
            this.comments = (flags & Pattern.COMMENTS) != 0;
            this.linear = (flags & (Pattern.COMMENTS | Pattern.CANON_EQ)) == 0;
        }

        PatternShape scan() {
            int at = 0;
            while (at < text.length()) {
                Matcher item = (classDepth > 0 ? ITEM_IN_CLASS : ITEM).matcher(text);
                item.region(at, text.length()).lookingAt();
                at = comments && item.group().equals("#") ? skipComment(at) : take(item);
            }
            return new PatternShape(linear, looksAround, linear ? pattern : compile());
        }

        private int skipComment(int start) {
            int end = text.indexOf('\n', start);
            return end < 0 ? text.length() : end;
        }

        private int take(Matcher item) {
            String symbol = item.group();
            if (symbol.startsWith("[")) {
                classDepth++;
            } else if (classDepth > 0) {
                classDepth -= symbol.equals("]") ? 1 : 0;
            } else if (item.group("empty") != null) {
                linear &= symbol.length() == 1;
                symbol = "(?:" + PROBE + symbol + ")";
            } else if (symbol.startsWith("(")) {
                linear = false;
                comments |= item.group("flags") != null && symbol.matches("\\(\\?\\w*x.*");
                looksAround |= symbol.endsWith("=") || symbol.endsWith("!");
            } else if (symbol.equals(")") || symbol.equals("|")) {
                symbol = PROBE + symbol;
            } else if (symbol.length() == 1 && "*+?{".contains(symbol)) {
                linear &= !symbol.equals("{") && (item.end() == text.length() || text.charAt(item.end()) == '|');
            }
            probed.append(symbol);
            return item.end();
        }

        /** Should the scanner have misread the expression, its reads are still counted. */
        private Pattern compile() {
            try {
                return Pattern.compile(probed.toString(), flags);
            } catch (PatternSyntaxException _) {
                return pattern;
            }
        }
    }
}
