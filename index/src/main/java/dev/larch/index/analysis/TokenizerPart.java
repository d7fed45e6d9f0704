package dev.larch.index.analysis;

import java.util.function.Supplier;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.core.KeywordTokenizer;

/** The tokenizer of a chain. */
record TokenizerPart(String name, Supplier<Tokenizer> factory) {
    static final TokenizerPart KEYWORD = new TokenizerPart("keyword", KeywordTokenizer::new);
}
