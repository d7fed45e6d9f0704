package dev.larch.index.analysis;

import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.compound.CompoundWordTokenFilterBase;

/** Adds the listed words that a token contains. Unlike Lucene's filter, it also finds those inside a longer match. */
final class DictionaryDecompounder extends CompoundWordTokenFilterBase {
    DictionaryDecompounder(
            TokenStream input, CharArraySet words, int shortestWord, int shortest, int longest, boolean longestOnly) {
        super(input, words, shortestWord, shortest, longest, longestOnly);
    }

    @Override
    protected void decompose() {
        for (int start = 0; start < termAtt.length(); start++) {
            int limit = Math.min(maxSubwordSize, termAtt.length() - start);
            boolean foundHere = false;
            for (int length = minSubwordSize; length <= limit; length++) {
                if (dictionary.contains(termAtt.buffer(), start, length)) {
                    if (foundHere && onlyLongestMatch) {
                        tokens.removeLast();
                    }
                    tokens.add(new CompoundToken(start, length));
                    foundHere = true;
                }
            }
        }
    }
}
