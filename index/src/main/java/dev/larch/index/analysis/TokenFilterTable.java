package dev.larch.index.analysis;

import dev.larch.common.error.LarchException;
import dev.larch.index.cost.Growth;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.analysis.LowerCaseFilter;
import org.apache.lucene.analysis.StopFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.ar.ArabicNormalizationFilter;
import org.apache.lucene.analysis.ar.ArabicStemFilter;
import org.apache.lucene.analysis.bn.BengaliNormalizationFilter;
import org.apache.lucene.analysis.br.BrazilianStemFilter;
import org.apache.lucene.analysis.cjk.CJKWidthFilter;
import org.apache.lucene.analysis.ckb.SoraniNormalizationFilter;
import org.apache.lucene.analysis.classic.ClassicFilter;
import org.apache.lucene.analysis.core.DecimalDigitFilter;
import org.apache.lucene.analysis.core.FlattenGraphFilter;
import org.apache.lucene.analysis.core.KeywordTokenizer;
import org.apache.lucene.analysis.core.TypeTokenFilter;
import org.apache.lucene.analysis.core.UpperCaseFilter;
import org.apache.lucene.analysis.cz.CzechStemFilter;
import org.apache.lucene.analysis.de.GermanNormalizationFilter;
import org.apache.lucene.analysis.de.GermanStemFilter;
import org.apache.lucene.analysis.el.GreekLowerCaseFilter;
import org.apache.lucene.analysis.en.KStemFilter;
import org.apache.lucene.analysis.en.PorterStemFilter;
import org.apache.lucene.analysis.fa.PersianNormalizationFilter;
import org.apache.lucene.analysis.fr.FrenchAnalyzer;
import org.apache.lucene.analysis.ga.IrishLowerCaseFilter;
import org.apache.lucene.analysis.hi.HindiNormalizationFilter;
import org.apache.lucene.analysis.in.IndicNormalizationFilter;
import org.apache.lucene.analysis.minhash.MinHashFilter;
import org.apache.lucene.analysis.miscellaneous.ASCIIFoldingFilter;
import org.apache.lucene.analysis.miscellaneous.KeepWordFilter;
import org.apache.lucene.analysis.miscellaneous.LengthFilter;
import org.apache.lucene.analysis.miscellaneous.LimitTokenCountFilter;
import org.apache.lucene.analysis.miscellaneous.RemoveDuplicatesTokenFilter;
import org.apache.lucene.analysis.miscellaneous.ScandinavianFoldingFilter;
import org.apache.lucene.analysis.miscellaneous.ScandinavianNormalizationFilter;
import org.apache.lucene.analysis.miscellaneous.SetKeywordMarkerFilter;
import org.apache.lucene.analysis.miscellaneous.TrimFilter;
import org.apache.lucene.analysis.miscellaneous.TruncateTokenFilter;
import org.apache.lucene.analysis.payloads.DelimitedPayloadTokenFilter;
import org.apache.lucene.analysis.payloads.FloatEncoder;
import org.apache.lucene.analysis.payloads.IdentityEncoder;
import org.apache.lucene.analysis.payloads.IntegerEncoder;
import org.apache.lucene.analysis.payloads.PayloadEncoder;
import org.apache.lucene.analysis.payloads.TypeAsPayloadTokenFilter;
import org.apache.lucene.analysis.reverse.ReverseStringFilter;
import org.apache.lucene.analysis.sr.SerbianNormalizationFilter;
import org.apache.lucene.analysis.tr.ApostropheFilter;
import org.apache.lucene.analysis.tr.TurkishLowerCaseFilter;
import org.apache.lucene.analysis.util.ElisionFilter;
import org.apache.lucene.search.suggest.analyzing.SuggestStopFilter;
import org.jspecify.annotations.Nullable;

/** The types of token filter. */
final class TokenFilterTable {
    private static final int BUILT_IN_TRUNCATION = 10;
    private static final int MIN_HASH_LENGTH = 10;

    /** A generous guess at the stems that a dictionary gives for one word. */
    private static final int HUNSPELL_GROWTH = 16;

    private TokenFilterTable() {}

    static @Nullable FilterRecipe create(String type, PartOptions options) {
        return switch (type) {
            case "synonym", "synonym_graph" -> Synonyms.recipe(type.equals("synonym_graph"), options);
            case "multiplexer" -> MultiplexerFilter.recipe(options);
            case "condition" -> ScriptedFilters.condition(options);
            case "standard" -> throw LarchException.illegalArgument("The [standard] token filter has been removed.");
            case "nGram" -> throw renamed(type, "ngram");
            case "edgeNGram" -> throw renamed(type, "edge_ngram");
            case "delimited_payload_filter" ->
                throw LarchException.illegalArgument(
                        "[delimited_payload_filter] is not supported for new indices, use [delimited_payload] instead");
            default -> {
                TokenFilterPart part = selfContained(type, options);
                if (part == null) {
                    yield null;
                }
                // Lucene's constructors check their arguments; let them do so now and not at the first document.
                Objects.requireNonNull(part.factory().apply(new KeywordTokenizer()));
                yield (_, _) -> part;
            }
        };
    }

    private static LarchException renamed(String type, String current) {
        return LarchException.illegalArgument("The [" + type + "] token filter name was deprecated in 6.4 and cannot"
                + " be used in new indices. Please change the filter name to [" + current + "] instead.");
    }

    private static @Nullable TokenFilterPart selfContained(String type, PartOptions options) {
        String name = options.name();
        if (type.equals("asciifolding")) {
            boolean preserve = options.bool("preserve_original", false);
            return new TokenFilterPart(
                    name,
                    input -> new ASCIIFoldingFilter(input, preserve),
                    !preserve,
                    ASCIIFoldingFilter::new,
                    false,
                    preserve ? Growth.stacking(2) : Growth.NONE);
        }
        UnaryOperator<TokenStream> normalizing = normalizing(type, options);
        if (normalizing != null) {
            return TokenFilterPart.normalizing(name, normalizing).growing(growthOf(type, options));
        }
        UnaryOperator<TokenStream> plain = plain(type, options);
        if (plain != null) {
            return TokenFilterPart.plain(name, plain).growing(growthOf(type, options));
        }
        return switch (type) {
            case "keyword_marker" -> keywordMarker(options);
            case "pattern_replace" -> PatternFilters.replace(options);
            case "pattern_capture" -> PatternFilters.capture(options);
            case "min_hash" -> minHash(options);
            default -> StackingFilters.create(type, options);
        };
    }

    private static Growth growthOf(String type, PartOptions options) {
        return switch (type) {
            case "predicate_token_filter" -> Growth.NONE.with(Growth.Trait.UNPREDICTABLE);
            case "hunspell" -> Growth.stacking(HUNSPELL_GROWTH).with(Growth.Trait.SHIFTS);
            case "stemmer_override" ->
                Growth.times(options.requiredLines("rules").stream()
                        .mapToInt(rule -> rule.length() - rule.indexOf("=>"))
                        .max()
                        .orElse(1));
            case "lowercase" -> options.has("language") ? Growth.NONE.with(Growth.Trait.SHIFTS) : Growth.NONE;
            case "uppercase",
                    "trim",
                    "elision",
                    "apostrophe",
                    "classic",
                    "flatten_graph",
                    "remove_duplicates",
                    "reverse",
                    "type_as_payload",
                    "stop",
                    "keep",
                    "keep_types",
                    "length",
                    "limit",
                    "truncate",
                    "unique",
                    "delimited_payload" -> Growth.NONE;
            default -> Growth.NONE.with(Growth.Trait.SHIFTS);
        };
    }

    private static @Nullable UnaryOperator<TokenStream> normalizing(String type, PartOptions options) {
        return switch (type) {
            case "lowercase" -> lowercase(options.text("language", ""));
            case "uppercase" -> UpperCaseFilter::new;
            case "trim" -> TrimFilter::new;
            case "cjk_width" -> CJKWidthFilter::new;
            case "decimal_digit" -> DecimalDigitFilter::new;
            case "arabic_normalization" -> ArabicNormalizationFilter::new;
            case "bengali_normalization" -> BengaliNormalizationFilter::new;
            case "german_normalization" -> GermanNormalizationFilter::new;
            case "hindi_normalization" -> HindiNormalizationFilter::new;
            case "indic_normalization" -> IndicNormalizationFilter::new;
            case "persian_normalization" -> PersianNormalizationFilter::new;
            case "scandinavian_folding" -> ScandinavianFoldingFilter::new;
            case "scandinavian_normalization" -> ScandinavianNormalizationFilter::new;
            case "serbian_normalization" -> SerbianNormalizationFilter::new;
            case "sorani_normalization" -> SoraniNormalizationFilter::new;
            case "elision" -> {
                if (!options.isBuiltIn() && options.lines("articles") == null) {
                    throw LarchException.illegalArgument(
                            "elision filter requires [articles] or [articles_path] setting");
                }
                CharArraySet articles = options.isBuiltIn()
                        ? FrenchAnalyzer.DEFAULT_ARTICLES
                        : words(options, "articles", "articles_case");
                yield input -> new ElisionFilter(input, articles);
            }
            default -> null;
        };
    }

    private static UnaryOperator<TokenStream> lowercase(String language) {
        return switch (language.toLowerCase(Locale.ROOT)) {
            case "" -> LowerCaseFilter::new;
            case "greek" -> GreekLowerCaseFilter::new;
            case "irish" -> IrishLowerCaseFilter::new;
            case "turkish" -> TurkishLowerCaseFilter::new;
            default -> throw LarchException.illegalArgument("language [" + language + "] not support for lower case");
        };
    }

    private static @Nullable UnaryOperator<TokenStream> plain(String type, PartOptions options) {
        return switch (type) {
            case "apostrophe" -> ApostropheFilter::new;
            case "classic" -> ClassicFilter::new;
            case "flatten_graph" -> input -> TokenMeters.buffered(input, FlattenGraphFilter::new);
            case "remove_duplicates" -> input -> UniqueFilter.metered(new RemoveDuplicatesTokenFilter(input), true);
            case "reverse" -> ReverseStringFilter::new;
            case "type_as_payload" -> TypeAsPayloadTokenFilter::new;
            case "stop" -> stop(options);
            case "keep" -> {
                CharArraySet words = words(options, "keep_words", "keep_words_case");
                yield input -> new KeepWordFilter(input, words);
            }
            case "keep_types" -> keepTypes(options);
            case "length" -> {
                int shortest = options.integer("min", 0, 0);
                int longest = options.integer("max", Integer.MAX_VALUE, 0);
                yield input -> new LengthFilter(input, shortest, longest);
            }
            case "limit" -> {
                int count = options.integer("max_token_count", 1, 1);
                boolean consumeAll = options.bool("consume_all_tokens", false);
                yield input -> new LimitTokenCountFilter(input, count, consumeAll);
            }
            case "truncate" -> {
                int length = options.integer("length", options.isBuiltIn() ? BUILT_IN_TRUNCATION : 0, 1);
                yield input -> TruncateTokenFilter.truncateAfterChars(input, length);
            }
            case "unique" -> {
                boolean samePosition = options.bool("only_on_same_position", false);
                yield input -> UniqueFilter.metered(new UniqueFilter(input, samePosition), samePosition);
            }
            case "delimited_payload" -> delimitedPayload(options);
            case "predicate_token_filter" -> ScriptedFilters.predicate(options);
            default -> stemming(type, options);
        };
    }

    private static @Nullable UnaryOperator<TokenStream> stemming(String type, PartOptions options) {
        return switch (type) {
            case "stemmer" -> Stemmers.named(options.text("language", options.text("name", "porter")));
            case "snowball" -> Stemmers.snowball(options.text("language", options.text("name", "English")));
            case "stemmer_override" -> Stemmers.overrides(options);
            case "hunspell" -> Stemmers.hunspell(options);
            case "porter_stem" -> PorterStemFilter::new;
            case "kstem" -> KStemFilter::new;
            case "arabic_stem" -> ArabicStemFilter::new;
            case "czech_stem" -> CzechStemFilter::new;
            case "russian_stem" -> Stemmers.snowball("russian");
            case "brazilian_stem" -> withExclusions(BrazilianStemFilter::new, options);
            case "german_stem" -> withExclusions(GermanStemFilter::new, options);
            case "dutch_stem" -> withExclusions(Stemmers.snowball("dutch"), options);
            case "french_stem" -> withExclusions(Stemmers.snowball("french"), options);
            default -> null;
        };
    }

    private static UnaryOperator<TokenStream> withExclusions(UnaryOperator<TokenStream> stemmer, PartOptions options) {
        CharArraySet unstemmed = StopWords.expand(options.list("stem_exclusion"), false);
        return input -> stemmer.apply(new SetKeywordMarkerFilter(input, unstemmed));
    }

    private static CharArraySet words(PartOptions options, String key, String caseKey) {
        return new CharArraySet(options.requiredLines(key), options.bool(caseKey, false));
    }

    private static UnaryOperator<TokenStream> stop(PartOptions options) {
        CharArraySet words = options.stopWords(StopWords.english(), options.bool("ignore_case", false));
        if (options.bool("remove_trailing", true)) {
            return input -> new StopFilter(input, words);
        }
        return input -> new SuggestStopFilter(input, words);
    }

    private static UnaryOperator<TokenStream> keepTypes(PartOptions options) {
        Set<String> types = Set.copyOf(options.requiredLines("types"));
        String mode = options.text("mode", "include").toLowerCase(Locale.ROOT);
        if (!mode.equals("include") && !mode.equals("exclude")) {
            throw options.invalid("mode can only be [include] or [exclude] but was [" + mode + "].");
        }
        return input -> new TypeTokenFilter(input, types, mode.equals("include"));
    }

    private static TokenFilterPart keywordMarker(PartOptions options) {
        if (!options.has("keywords_pattern")) {
            CharArraySet words = words(options, "keywords", "ignore_case");
            return TokenFilterPart.plain(options.name(), input -> new SetKeywordMarkerFilter(input, words));
        }
        if (options.has("keywords") || options.has("keywords_path")) {
            throw LarchException.illegalArgument(
                    "cannot specify both `keywords_pattern` and `keywords` or `keywords_path`");
        }
        return PatternFilters.keywordMarker(options);
    }

    private static UnaryOperator<TokenStream> delimitedPayload(PartOptions options) {
        char delimiter = options.character("delimiter", '|');
        PayloadEncoder encoder = switch (options.text("encoding", "float")) {
            case "float" -> new FloatEncoder();
            case "int" -> new IntegerEncoder();
            case "identity" -> new IdentityEncoder();
            default -> throw options.invalid("needs an [encoding] of float, int or identity");
        };
        return input -> new DelimitedPayloadTokenFilter(input, delimiter, encoder);
    }

    private static TokenFilterPart minHash(PartOptions options) {
        int hashes = options.integer("hash_count", 1, 1);
        int buckets = options.integer("bucket_count", 512, 1);
        int setSize = options.integer("hash_set_size", 1, 1);
        if ((double) hashes * buckets * setSize > 1 << 20) {
            throw options.invalid("may keep at most " + (1 << 20) + " hashes");
        }
        boolean rotate = options.bool("with_rotation", buckets > 1);
        long kept = (long) hashes * buckets * setSize;
        UnaryOperator<TokenStream> filter = input -> new MinHashFilter(
                TokenMeters.each(input, (_, budget) -> budget.step(hashes)), hashes, buckets, setSize, rotate);
        return TokenFilterPart.plain(options.name(), filter)
                .growing(Growth.by(size -> size * hashes + kept * MIN_HASH_LENGTH)
                        .with(Growth.Trait.STACKS));
    }
}
