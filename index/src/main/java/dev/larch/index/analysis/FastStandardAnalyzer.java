package dev.larch.index.analysis;

import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.analysis.LowerCaseFilter;
import org.apache.lucene.analysis.StopFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.Tokenizer;

/** The standard analyzer: Unicode word boundaries, lower case, and stop words if there are any. */
final class FastStandardAnalyzer extends Analyzer {
    private final CharArraySet stopWords;
    private final int maxTokenLength;

    FastStandardAnalyzer(CharArraySet stopWords, int maxTokenLength) {
        this.stopWords = stopWords;
        this.maxTokenLength = maxTokenLength;
    }

    @Override
    protected TokenStreamComponents createComponents(String field) {
        Tokenizer words = new LowerCaseWordTokenizer(maxTokenLength);
        return new TokenStreamComponents(words, stopWords.isEmpty() ? words : new StopFilter(words, stopWords));
    }

    @Override
    protected TokenStream normalize(String field, TokenStream input) {
        return new LowerCaseFilter(input);
    }
}
