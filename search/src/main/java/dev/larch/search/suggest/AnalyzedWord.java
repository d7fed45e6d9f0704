package dev.larch.search.suggest;

import dev.larch.index.cost.TermTally;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.shingle.ShingleFilter;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;
import org.apache.lucene.analysis.tokenattributes.TypeAttribute;

/** A token of the text that suggestions are sought for. */
record AnalyzedWord(String text, int start, int end, boolean startsPosition, String type) {
    /** A word, and its entry in the reply. */
    private static final int BYTES_PER_TOKEN = 400;

    static List<AnalyzedWord> of(Analyzer analyzer, String field, String text) throws IOException {
        TermTally.requireRoom(analyzer, field, List.of(text), BYTES_PER_TOKEN);
        List<AnalyzedWord> words = new ArrayList<>();
        try (TokenStream tokens = analyzer.tokenStream(field, text)) {
            CharTermAttribute term = tokens.addAttribute(CharTermAttribute.class);
            OffsetAttribute offsets = tokens.addAttribute(OffsetAttribute.class);
            PositionIncrementAttribute increment = tokens.addAttribute(PositionIncrementAttribute.class);
            TypeAttribute type = tokens.addAttribute(TypeAttribute.class);
            tokens.reset();
            while (tokens.incrementToken()) {
                words.add(new AnalyzedWord(
                        term.toString(),
                        offsets.startOffset(),
                        offsets.endOffset(),
                        increment.getPositionIncrement() > 0,
                        type.type()));
            }
            tokens.end();
        }
        return words;
    }

    boolean isShingle() {
        return type.equals(ShingleFilter.DEFAULT_TOKEN_TYPE);
    }
}
