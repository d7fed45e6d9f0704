package dev.larch.index.analysis;

import dev.larch.index.cost.Growth;
import java.io.Reader;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.core.KeywordTokenizer;
import org.apache.lucene.analysis.pattern.PatternTokenizer;

/**
 * The tokenizer of a chain.
 *
 * @param guard checks the text before the tokenizer reads it
 */
record TokenizerPart(String name, Supplier<Tokenizer> factory, Growth growth, UnaryOperator<Reader> guard) {
    static final TokenizerPart KEYWORD =
            new TokenizerPart("keyword", KeywordTokenizer::new, Growth.NONE.with(Growth.Trait.LONG_TOKENS));

    TokenizerPart(String name, Supplier<Tokenizer> factory, Growth growth) {
        this(name, factory, growth, UnaryOperator.identity());
    }

    /** A tokenizer that splits its text into short tokens. */
    TokenizerPart(String name, Supplier<Tokenizer> factory) {
        this(name, factory, Growth.NONE);
    }

    /** With a group of -1 the pattern separates the tokens, and with any other that group is the token. */
    static TokenizerPart ofPattern(String name, PartOptions options, int group) {
        PatternGuard guard = PatternGuard.finding(options.text("pattern", "\\W+"), options.patternFlags());
        Growth growth = group > 0 ? guard.growthOfGroups() : guard.growth();
        return new TokenizerPart(name, () -> new PatternTokenizer(guard.pattern(), group), growth, guard::before);
    }
}
