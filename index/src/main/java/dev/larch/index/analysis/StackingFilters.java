package dev.larch.index.analysis;

import dev.larch.common.error.LarchException;
import dev.larch.index.cost.Growth;
import dev.larch.index.cost.WorkBudget;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.cjk.CJKBigramFilter;
import org.apache.lucene.analysis.commongrams.CommonGramsFilter;
import org.apache.lucene.analysis.commongrams.CommonGramsQueryFilter;
import org.apache.lucene.analysis.compound.HyphenationCompoundWordTokenFilter;
import org.apache.lucene.analysis.compound.hyphenation.HyphenationTree;
import org.apache.lucene.analysis.miscellaneous.KeywordRepeatFilter;
import org.apache.lucene.analysis.ngram.EdgeNGramTokenFilter;
import org.apache.lucene.analysis.ngram.NGramTokenFilter;
import org.apache.lucene.analysis.reverse.ReverseStringFilter;
import org.apache.lucene.analysis.shingle.ShingleFilter;
import org.jspecify.annotations.Nullable;

/** The token filters that split, join or repeat tokens. */
final class StackingFilters {
    private static final int MAX_SHINGLE_SIZE = 1000;

    /** A word itself, its parts, and three ways of joining them. */
    private static final int WORD_DELIMITER_GROWTH = 5;

    /** Filters that split a token find all its parts before they give out the first. */
    private static final int BYTES_PER_PART = 48;

    private StackingFilters() {}

    static @Nullable TokenFilterPart create(String type, PartOptions options) {
        String name = options.name();
        return switch (type) {
            case "ngram", "edge_ngram" -> grams(type.equals("edge_ngram"), options);
            case "shingle" -> shingle(options);
            case "cjk_bigram" -> cjkBigram(options);
            case "common_grams" ->
                TokenFilterPart.stacking(name, commonGrams(options)).growing(Growth.stacking(4));
            case "fingerprint" -> LanguageAnalyzers.fingerprintFilter(options);
            case "keyword_repeat" ->
                new TokenFilterPart(
                        name, KeywordRepeatFilter::new, false, UnaryOperator.identity(), false, Growth.stacking(2));
            case "word_delimiter", "word_delimiter_graph" -> wordDelimiter(type.endsWith("graph"), options);
            case "dictionary_decompounder", "hyphenation_decompounder" -> decompounder(type, options);
            default -> null;
        };
    }

    private static TokenFilterPart wordDelimiter(boolean graph, PartOptions options) {
        UnaryOperator<TokenStream> filter = WordDelimiters.create(graph, options);
        return TokenFilterPart.stacking(
                        options.name(),
                        input -> filter.apply(TokenMeters.each(
                                input, (term, budget) -> budget.requireRoom((long) term.length() * BYTES_PER_PART))))
                .growing(Growth.stacking(WORD_DELIMITER_GROWTH));
    }

    private static TokenFilterPart grams(boolean edge, PartOptions options) {
        int smallest = TokenizerTable.gramSize(options, "min_gram", 1);
        int largest = TokenizerTable.gramSize(options, "max_gram", edge && options.isBuiltIn() ? 1 : 2);
        Growth growth = TokenizerTable.gramGrowth(edge, smallest, largest).beside(Growth.NONE);
        return TokenFilterPart.stacking(options.name(), grams(edge, smallest, largest, options))
                .growing(growth.with(Growth.Trait.STACKS));
    }

    private static UnaryOperator<TokenStream> grams(boolean edge, int smallest, int largest, PartOptions options) {
        boolean preserve = options.bool("preserve_original", false);
        if (!edge) {
            TokenizerTable.checkGramSpread(smallest, largest, options);
            return input -> new NGramTokenFilter(input, smallest, largest, preserve);
        }
        return switch (options.text("side", "front")) {
            case "front" -> input -> new EdgeNGramTokenFilter(input, smallest, largest, preserve);
            case "back" ->
                input -> new ReverseStringFilter(
                        new EdgeNGramTokenFilter(new ReverseStringFilter(input), smallest, largest, preserve));
            default -> throw options.invalid("needs a [side] of front or back");
        };
    }

    private static TokenFilterPart shingle(PartOptions options) {
        int smallest = options.integer("min_shingle_size", 2, 2, MAX_SHINGLE_SIZE);
        int largest = options.integer("max_shingle_size", 2, 2, MAX_SHINGLE_SIZE);
        boolean unigrams = options.bool("output_unigrams", true);
        int spread = largest - smallest + (unigrams ? 1 : 0);
        int allowed = IndexAnalyzers.MAX_SHINGLE_DIFF.get(options.indexSettings());
        if (spread > allowed) {
            throw LarchException.illegalArgument("In Shingle TokenFilter the difference between max_shingle_size and"
                    + " min_shingle_size (and +1 if outputting unigrams) must be less than or equal to: [" + allowed
                    + "] but was [" + spread + "]. This limit can be set by changing the [index.max_shingle_diff]"
                    + " index level setting.");
        }
        boolean unigramsIfAlone = options.bool("output_unigrams_if_no_shingles", false);
        String separator = options.text("token_separator", " ");
        String filler = options.text("filler_token", "_");
        UnaryOperator<TokenStream> shingles = input -> {
            ShingleFilter filter = new ShingleFilter(input, smallest, largest);
            filter.setOutputUnigrams(unigrams);
            filter.setOutputUnigramsIfNoShingles(unigramsIfAlone);
            filter.setTokenSeparator(separator);
            filter.setFillerToken(filler);
            return unigrams || smallest != largest ? OverlappingTokens.mark(filter) : filter;
        };
        double words = (smallest + largest) / 2.0 * (largest - smallest + 1);
        Growth growth = Growth.stacking(1 + words * (Math.max(1, filler.length()) + separator.length()));
        return TokenFilterPart.stacking(options.name(), shingles).growing(growth);
    }

    private static TokenFilterPart cjkBigram(PartOptions options) {
        List<String> ignored = options.list("ignored_scripts");
        int scripts = (ignored.contains("han") ? 0 : CJKBigramFilter.HAN)
                | (ignored.contains("hiragana") ? 0 : CJKBigramFilter.HIRAGANA)
                | (ignored.contains("katakana") ? 0 : CJKBigramFilter.KATAKANA)
                | (ignored.contains("hangul") ? 0 : CJKBigramFilter.HANGUL);
        if (options.bool("output_unigrams", false)) {
            return TokenFilterPart.stacking(
                            options.name(), input -> OverlappingTokens.mark(new CJKBigramFilter(input, scripts, true)))
                    .growing(Growth.stacking(3));
        }
        return TokenFilterPart.plain(options.name(), input -> new CJKBigramFilter(input, scripts))
                .growing(Growth.times(2));
    }

    private static UnaryOperator<TokenStream> commonGrams(PartOptions options) {
        CharArraySet words = options.isBuiltIn()
                ? CharArraySet.EMPTY_SET
                : StopWords.expand(options.requiredLines("common_words"), options.bool("ignore_case", false));
        if (options.bool("query_mode", false)) {
            return input -> new CommonGramsQueryFilter(new CommonGramsFilter(input, words));
        }
        return input -> new CommonGramsFilter(input, words);
    }

    private static TokenFilterPart decompounder(String type, PartOptions options) {
        CharArraySet words =
                new CharArraySet(options.requiredLines("word_list"), options.bool("word_list_case", false));
        int shortestWord = options.integer("min_word_size", 5, 0);
        int shortest = options.integer("min_subword_size", 2, 0);
        int longest = options.integer("max_subword_size", 15, 0);
        boolean longestOnly = options.bool("only_longest_match", false);
        HyphenationTree patterns = type.equals("dictionary_decompounder") ? null : hyphenation(options);
        UnaryOperator<TokenStream> filter = input -> {
            TokenStream checked =
                    TokenMeters.each(input, (term, budget) -> chargeSubwords(term.length(), longest, budget));
            return patterns == null
                    ? new DictionaryDecompounder(checked, words, shortestWord, shortest, longest, longestOnly)
                    : new HyphenationCompoundWordTokenFilter(
                            checked, patterns, words, shortestWord, shortest, longest, longestOnly);
        };
        Growth growth = Growth.by(size -> size * (1 + Math.pow(Math.min(size, longest), 2) / 2))
                .with(Growth.Trait.STACKS);
        return new TokenFilterPart(options.name(), filter, false, UnaryOperator.identity(), false, growth);
    }

    /** Every stretch of a token up to the longest subword is looked up, and may be one. */
    private static void chargeSubwords(int length, int longest, WorkBudget budget) {
        long reach = Math.min(length, longest);
        budget.requireRoom(length * reach * BYTES_PER_PART);
        budget.step(length * reach * reach / 2);
    }

    private static HyphenationTree hyphenation(PartOptions options) {
        String path = options.required("hyphenation_patterns_path");
        try (InputStream file = Files.newInputStream(options.file(path))) {
            return HyphenationCompoundWordTokenFilter.getHyphenationTree(new org.xml.sax.InputSource(file));
        } catch (IOException _) {
            throw options.invalid("cannot read the hyphenation patterns in [" + path + "]");
        }
    }
}
