package dev.larch.index.analysis;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.index.cost.Growth;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.apache.lucene.analysis.CharacterUtils;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.classic.ClassicTokenizer;
import org.apache.lucene.analysis.core.KeywordTokenizer;
import org.apache.lucene.analysis.core.LetterTokenizer;
import org.apache.lucene.analysis.core.WhitespaceTokenizer;
import org.apache.lucene.analysis.email.UAX29URLEmailTokenizer;
import org.apache.lucene.analysis.ngram.EdgeNGramTokenizer;
import org.apache.lucene.analysis.ngram.NGramTokenizer;
import org.apache.lucene.analysis.pattern.SimplePatternSplitTokenizer;
import org.apache.lucene.analysis.pattern.SimplePatternTokenizer;
import org.apache.lucene.analysis.standard.StandardTokenizer;
import org.apache.lucene.analysis.th.ThaiTokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.analysis.util.CharTokenizer;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.util.automaton.Automaton;
import org.jspecify.annotations.Nullable;

/** The types of tokenizer. */
final class TokenizerTable {
    private static final int DEFAULT_TOKEN_LENGTH = 255;
    private static final int MAX_TOKEN_LENGTH = 1024 * 1024;
    private static final int MAX_GRAM = 32_766;

    /** A path is kept whole, with a boxed number for each delimiter. */
    private static final int BYTES_PER_PATH_CHARACTER = 24;

    private TokenizerTable() {}

    static int maxTokenLength(PartOptions options) {
        return options.integer("max_token_length", DEFAULT_TOKEN_LENGTH, 1, MAX_TOKEN_LENGTH);
    }

    static @Nullable TokenizerPart create(String type, PartOptions options) {
        int limit = maxTokenLength(options);
        String name = options.name();
        TokenizerPart part = switch (type) {
            case "keyword" -> new TokenizerPart(name, KeywordTokenizer::new, TokenizerPart.KEYWORD.growth());
            case "ngram", "edge_ngram" -> grams(type.equals("edge_ngram"), options);
            case "nGram", "edgeNGram" -> {
                boolean edge = type.equals("edgeNGram");
                RequestScope.warn("The [" + type + "] tokenizer name is deprecated and will be removed in a"
                        + " future version. Please change the tokenizer name to ["
                        + (edge ? "edge_ngram" : "ngram") + "] instead.");
                yield grams(edge, options);
            }
            case "path_hierarchy", "PathHierarchy" -> path(options);
            case "pattern" -> TokenizerPart.ofPattern(name, options, options.integer("group", -1, -1));
            case "simple_pattern" -> simplePattern(SimplePatternTokenizer::new, options);
            case "simple_pattern_split" -> simplePattern(SimplePatternSplitTokenizer::new, options);
            default -> splitting(type, limit, options);
        };
        if (part != null) {
            // Lucene's constructors check their arguments; let them do so now and not at the first document.
            Objects.requireNonNull(part.factory().get());
        }
        return part;
    }

    private static @Nullable TokenizerPart splitting(String type, int limit, PartOptions options) {
        Supplier<Tokenizer> factory = switch (type) {
            case "standard" -> () -> limited(new StandardTokenizer(), StandardTokenizer::setMaxTokenLength, limit);
            case "classic" -> () -> limited(new ClassicTokenizer(), ClassicTokenizer::setMaxTokenLength, limit);
            case "uax_url_email" ->
                () -> limited(new UAX29URLEmailTokenizer(), UAX29URLEmailTokenizer::setMaxTokenLength, limit);

            case "letter" -> LetterTokenizer::new;
            case "lowercase" -> LowerCaseLetterTokenizer::new;
            case "whitespace" -> () -> new WhitespaceTokenizer(limit);
            case "thai" -> ThaiTokenizer::new;
            case "char_group" -> charGroup(options, limit);
            default -> null;
        };
        Growth growth = limit > IndexWriter.MAX_TERM_LENGTH ? TokenizerPart.KEYWORD.growth() : Growth.NONE;
        return factory == null ? null : new TokenizerPart(options.name(), factory, growth);
    }

    private static <T extends Tokenizer> T limited(T tokenizer, ObjIntConsumer<T> setter, int limit) {
        setter.accept(tokenizer, limit);
        return tokenizer;
    }

    private static TokenizerPart simplePattern(Function<Automaton, Tokenizer> factory, PartOptions options) {
        Automaton automaton = RegularExpressions.compile(options.text("pattern", ""));
        AutomatonGuard guard = new AutomatonGuard(automaton);
        return new TokenizerPart(options.name(), () -> factory.apply(automaton), guard.growth(), guard::before);
    }

    private static TokenizerPart path(PartOptions options) {
        char delimiter = options.character("delimiter", '/');
        char replacement = options.character("replacement", delimiter);
        int skip = options.integer("skip", 0, 0);
        boolean reverse = options.bool("reverse", false);
        return new TokenizerPart(
                options.name(),
                () -> new PathTokenizer(delimiter, replacement, skip, reverse),
                Growth.by(size -> size * (size + 1) / 2)
                        .with(Growth.Trait.STACKS)
                        .with(Growth.Trait.LONG_TOKENS),
                input -> TextMeters.kept(input, BYTES_PER_PATH_CHARACTER));
    }

    static int gramSize(PartOptions options, String key, int fallback) {
        return options.integer(key, fallback, 1, MAX_GRAM);
    }

    static void checkGramSpread(int smallest, int largest, PartOptions options) {
        int allowed = IndexAnalyzers.MAX_NGRAM_DIFF.get(options.indexSettings());
        if (largest - smallest > allowed) {
            throw LarchException.illegalArgument("The difference between max_gram and min_gram in NGram Tokenizer"
                    + " must be less than or equal to: [" + allowed + "] but was [" + (largest - smallest)
                    + "]. This limit can be set by changing the [index.max_ngram_diff] index level setting.");
        }
    }

    private static TokenizerPart grams(boolean edge, PartOptions options) {
        int smallest = gramSize(options, "min_gram", 1);
        int largest = gramSize(options, "max_gram", 2);
        return new TokenizerPart(
                options.name(), grams(edge, smallest, largest, options), gramGrowth(edge, smallest, largest));
    }

    /** A word has grams of every size at each of its characters, or only at the first. */
    static Growth gramGrowth(boolean edge, int smallest, int largest) {
        double characters = (smallest + largest) / 2.0 * (largest - smallest + 1);
        return Growth.times(edge ? characters / largest : characters);
    }

    private static Supplier<Tokenizer> grams(boolean edge, int smallest, int largest, PartOptions options) {
        IntPredicate inToken = CharacterClasses.tokenCharacters(options);
        if (edge) {
            return () -> new EdgeNGramTokenizer(smallest, largest) {
                @Override
                protected boolean isTokenChar(int codePoint) {
                    return inToken.test(codePoint);
                }
            };
        }
        checkGramSpread(smallest, largest, options);
        return () -> new NGramTokenizer(smallest, largest) {
            @Override
            protected boolean isTokenChar(int codePoint) {
                return inToken.test(codePoint);
            }
        };
    }

    private static Supplier<Tokenizer> charGroup(PartOptions options, int limit) {
        IntPredicate separates = CharacterClasses.separators(options);
        return () -> new CharTokenizer(TokenStream.DEFAULT_TOKEN_ATTRIBUTE_FACTORY, limit) {
            @Override
            protected boolean isTokenChar(int codePoint) {
                return !separates.test(codePoint);
            }
        };
    }

    /** Splits at anything but a letter, and lowers the case. */
    private static final class LowerCaseLetterTokenizer extends Tokenizer {
        private final LetterTokenizer letters = new LetterTokenizer(getAttributeFactory());
        private final CharTermAttribute term = addAttribute(CharTermAttribute.class);

        LowerCaseLetterTokenizer() {
            addAttribute(OffsetAttribute.class);
        }

        @Override
        public void reset() throws IOException {
            super.reset();
            letters.setReader(input);
            letters.reset();
        }

        @Override
        public boolean incrementToken() throws IOException {
            clearAttributes();
            if (!letters.incrementToken()) {
                return false;
            }
            letters.copyTo(this);
            CharacterUtils.toLowerCase(term.buffer(), 0, term.length());
            return true;
        }

        @Override
        public void end() throws IOException {
            super.end();
            letters.end();
            letters.copyTo(this);
        }

        @Override
        public void close() throws IOException {
            letters.close();
            super.close();
        }
    }
}
