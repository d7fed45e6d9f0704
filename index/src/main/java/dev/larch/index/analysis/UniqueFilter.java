package dev.larch.index.analysis;

import java.io.IOException;
import java.util.Arrays;
import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.analysis.TokenFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;

/** Drops a token that has come before, anywhere in the text or only at the same position. */
final class UniqueFilter extends TokenFilter {
    private static final int BYTES_PER_SEEN_TERM = 40;

    private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
    private final PositionIncrementAttribute increment = addAttribute(PositionIncrementAttribute.class);
    private final CharArraySet seen = new CharArraySet(8, false);
    private final boolean samePositionOnly;

    UniqueFilter(TokenStream input, boolean samePositionOnly) {
        super(input);
        this.samePositionOnly = samePositionOnly;
    }

    /** Counts the heap of a filter that remembers each term it lets through. */
    static TokenStream metered(TokenStream filter, boolean samePositionOnly) {
        return TokenMeters.kept(filter, BYTES_PER_SEEN_TERM, Character.BYTES, samePositionOnly);
    }

    @Override
    public boolean incrementToken() throws IOException {
        while (input.incrementToken()) {
            if (samePositionOnly && increment.getPositionIncrement() > 0) {
                seen.clear();
            }
            if (!seen.contains(term.buffer(), 0, term.length())) {
                seen.add(Arrays.copyOf(term.buffer(), term.length()));
                return true;
            }
        }
        return false;
    }

    @Override
    public void reset() throws IOException {
        super.reset();
        seen.clear();
    }
}
