package dev.larch.index.analysis;

import dev.larch.common.error.LarchException;
import dev.larch.index.cost.Growth;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.analysis.DelegatingAnalyzerWrapper;
import org.apache.lucene.analysis.LowerCaseFilter;
import org.apache.lucene.analysis.StopFilter;
import org.apache.lucene.analysis.ar.ArabicAnalyzer;
import org.apache.lucene.analysis.ar.ArabicNormalizationFilter;
import org.apache.lucene.analysis.bg.BulgarianAnalyzer;
import org.apache.lucene.analysis.bn.BengaliAnalyzer;
import org.apache.lucene.analysis.br.BrazilianAnalyzer;
import org.apache.lucene.analysis.ca.CatalanAnalyzer;
import org.apache.lucene.analysis.cjk.CJKAnalyzer;
import org.apache.lucene.analysis.ckb.SoraniAnalyzer;
import org.apache.lucene.analysis.classic.ClassicAnalyzer;
import org.apache.lucene.analysis.core.DecimalDigitFilter;
import org.apache.lucene.analysis.core.SimpleAnalyzer;
import org.apache.lucene.analysis.core.StopAnalyzer;
import org.apache.lucene.analysis.cz.CzechAnalyzer;
import org.apache.lucene.analysis.da.DanishAnalyzer;
import org.apache.lucene.analysis.de.GermanAnalyzer;
import org.apache.lucene.analysis.el.GreekAnalyzer;
import org.apache.lucene.analysis.en.EnglishAnalyzer;
import org.apache.lucene.analysis.en.EnglishPossessiveFilter;
import org.apache.lucene.analysis.es.SpanishAnalyzer;
import org.apache.lucene.analysis.et.EstonianAnalyzer;
import org.apache.lucene.analysis.eu.BasqueAnalyzer;
import org.apache.lucene.analysis.fa.PersianCharFilter;
import org.apache.lucene.analysis.fa.PersianNormalizationFilter;
import org.apache.lucene.analysis.fi.FinnishAnalyzer;
import org.apache.lucene.analysis.fr.FrenchAnalyzer;
import org.apache.lucene.analysis.ga.IrishAnalyzer;
import org.apache.lucene.analysis.gl.GalicianAnalyzer;
import org.apache.lucene.analysis.hi.HindiAnalyzer;
import org.apache.lucene.analysis.hu.HungarianAnalyzer;
import org.apache.lucene.analysis.hy.ArmenianAnalyzer;
import org.apache.lucene.analysis.id.IndonesianAnalyzer;
import org.apache.lucene.analysis.it.ItalianAnalyzer;
import org.apache.lucene.analysis.lt.LithuanianAnalyzer;
import org.apache.lucene.analysis.lv.LatvianAnalyzer;
import org.apache.lucene.analysis.miscellaneous.ASCIIFoldingFilter;
import org.apache.lucene.analysis.miscellaneous.FingerprintFilter;
import org.apache.lucene.analysis.miscellaneous.SetKeywordMarkerFilter;
import org.apache.lucene.analysis.nl.DutchAnalyzer;
import org.apache.lucene.analysis.no.NorwegianAnalyzer;
import org.apache.lucene.analysis.pt.PortugueseAnalyzer;
import org.apache.lucene.analysis.ru.RussianAnalyzer;
import org.apache.lucene.analysis.standard.StandardTokenizer;
import org.apache.lucene.analysis.sv.SwedishAnalyzer;
import org.apache.lucene.analysis.th.ThaiAnalyzer;
import org.apache.lucene.analysis.tr.TurkishAnalyzer;
import org.apache.lucene.analysis.tr.TurkishLowerCaseFilter;
import org.jspecify.annotations.Nullable;

/** The analyzers of languages and the other rarer types, apart so that their classes load only when used. */
final class LanguageAnalyzers {
    private static final int FINGERPRINT_LENGTH = 255;

    private LanguageAnalyzers() {}

    static @Nullable Analyzer create(String type, PartOptions options) {
        return switch (type) {
            case "simple" -> new SimpleAnalyzer();
            case "stop" -> new StopAnalyzer(options.stopWords(StopWords.english()));
            case "classic" -> new ClassicAnalyzer(options.stopWords(StopWords.english()));
            case "chinese" -> new FastStandardAnalyzer(StopWords.english(), TokenizerTable.maxTokenLength(options));
            case "standard_html_strip" ->
                throw LarchException.illegalArgument("[standard_html_strip] analyzer is not supported for"
                        + " new indices, use a custom analyzer using [standard] tokenizer and [html_strip] char_filter,"
                        + " plus [lowercase] filter");
            case "pattern" -> pattern(options);
            case "fingerprint" -> fingerprint(options);
            case "snowball" -> snowball(options);
            default -> {
                CharArraySet defaults = StopWords.of(type);
                yield defaults == null ? null : language(type, options.stopWords(defaults), options);
            }
        };
    }

    private static @Nullable Analyzer language(String language, CharArraySet stop, PartOptions options) {
        CharArraySet unstemmed = StopWords.expand(options.list("stem_exclusion"), false);
        return switch (language) {
            case "arabic" -> new ArabicAnalyzer(stop, unstemmed);
            case "armenian" -> new ArmenianAnalyzer(stop, unstemmed);
            case "basque" -> new BasqueAnalyzer(stop, unstemmed);
            case "bengali" -> new BengaliAnalyzer(stop, unstemmed);
            case "brazilian" -> new BrazilianAnalyzer(stop, unstemmed);
            case "bulgarian" -> new BulgarianAnalyzer(stop, unstemmed);
            case "catalan" -> new CatalanAnalyzer(stop, unstemmed);
            case "cjk" -> new CJKAnalyzer(stop);
            case "czech" -> new CzechAnalyzer(stop, unstemmed);
            case "danish" -> new DanishAnalyzer(stop, unstemmed);
            case "dutch" -> new DutchAnalyzer(stop, unstemmed);
            case "english" -> new EnglishAnalyzer(stop, unstemmed);
            case "estonian" -> new EstonianAnalyzer(stop, unstemmed);
            case "finnish" -> new FinnishAnalyzer(stop, unstemmed);
            case "french" -> new FrenchAnalyzer(stop, unstemmed);
            case "galician" -> new GalicianAnalyzer(stop, unstemmed);
            case "german" -> new GermanAnalyzer(stop, unstemmed);
            case "greek" -> new GreekAnalyzer(stop);
            case "hindi" -> new HindiAnalyzer(stop, unstemmed);
            case "hungarian" -> new HungarianAnalyzer(stop, unstemmed);
            case "indonesian" -> new IndonesianAnalyzer(stop, unstemmed);
            case "irish" -> new IrishAnalyzer(stop, unstemmed);
            case "italian" -> new ItalianAnalyzer(stop, unstemmed);
            case "latvian" -> new LatvianAnalyzer(stop, unstemmed);
            case "lithuanian" -> new LithuanianAnalyzer(stop, unstemmed);
            case "norwegian" -> new NorwegianAnalyzer(stop, unstemmed);
            case "persian" -> persian(stop);
            case "portuguese" -> new PortugueseAnalyzer(stop, unstemmed);
            case "romanian" ->
                sealed(
                        standard(),
                        List.of(
                                lowercase(),
                                stop(stop),
                                TokenFilterPart.plain(
                                        "keyword_marker", input -> new SetKeywordMarkerFilter(input, unstemmed)),
                                TokenFilterPart.plain("stemmer", Stemmers.snowball("romanian"))));
            case "russian" -> new RussianAnalyzer(stop, unstemmed);
            case "sorani" -> new SoraniAnalyzer(stop, unstemmed);
            case "spanish" -> new SpanishAnalyzer(stop, unstemmed);
            case "swedish" -> new SwedishAnalyzer(stop, unstemmed);
            case "thai" -> new ThaiAnalyzer(stop);
            case "turkish" -> new TurkishAnalyzer(stop, unstemmed);
            default -> null;
        };
    }

    /** Lucene's own Persian analyzer stems, and that of Elasticsearch 7.10 does not. */
    private static Analyzer persian(CharArraySet stop) {
        List<TokenFilterPart> filters = List.of(
                lowercase(),
                TokenFilterPart.normalizing("decimal_digit", DecimalDigitFilter::new),
                TokenFilterPart.normalizing("arabic_normalization", ArabicNormalizationFilter::new),
                TokenFilterPart.normalizing("persian_normalization", PersianNormalizationFilter::new),
                stop(stop));
        CharFilterPart spaces = new CharFilterPart("zero_width_spaces", PersianCharFilter::new, false, Growth.NONE);
        return new Sealed(new ChainAnalyzer(List.of(spaces), standard(), filters, 1));
    }

    private static Analyzer pattern(PartOptions options) {
        TokenizerPart tokenizer = TokenizerPart.ofPattern("pattern", options, -1);
        TokenFilterPart stop = stop(options.stopWords(CharArraySet.EMPTY_SET));
        return sealed(tokenizer, options.bool("lowercase", true) ? List.of(lowercase(), stop) : List.of(stop));
    }

    private static Analyzer fingerprint(PartOptions options) {
        return sealed(
                standard(),
                List.of(
                        lowercase(),
                        TokenFilterPart.plain("asciifolding", ASCIIFoldingFilter::new),
                        stop(options.stopWords(CharArraySet.EMPTY_SET)),
                        fingerprintFilter(options)));
    }

    static TokenFilterPart fingerprintFilter(PartOptions options) {
        int size = options.integer("max_output_size", FINGERPRINT_LENGTH, 1);
        char separator = options.character("separator", ' ');
        return TokenFilterPart.stacking(options.name(), input -> new FingerprintFilter(input, size, separator));
    }

    private static Analyzer snowball(PartOptions options) {
        String language =
                options.text("language", options.text("name", "English")).toLowerCase(Locale.ROOT);
        CharArraySet defaults = switch (language) {
            case "english", "dutch", "german", "french" -> StopWords.of(language);
            case "german2" -> StopWords.of("german");
            default -> null;
        };
        List<TokenFilterPart> filters = new ArrayList<>();
        if (language.equals("english") || language.equals("porter")) {
            filters.add(TokenFilterPart.plain("possessive", EnglishPossessiveFilter::new));
        }
        filters.add(
                language.equals("turkish")
                        ? TokenFilterPart.normalizing("lowercase", TurkishLowerCaseFilter::new)
                        : lowercase());
        filters.add(stop(options.stopWords(defaults == null ? CharArraySet.EMPTY_SET : defaults)));
        filters.add(TokenFilterPart.plain("snowball", Stemmers.snowball(language)));
        return sealed(standard(), filters);
    }

    private static TokenizerPart standard() {
        return new TokenizerPart("standard", StandardTokenizer::new);
    }

    private static TokenFilterPart lowercase() {
        return TokenFilterPart.normalizing("lowercase", LowerCaseFilter::new);
    }

    private static TokenFilterPart stop(CharArraySet words) {
        return TokenFilterPart.plain("stop", input -> new StopFilter(input, words));
    }

    private static Analyzer sealed(TokenizerPart tokenizer, List<TokenFilterPart> filters) {
        return new Sealed(new ChainAnalyzer(List.of(), tokenizer, filters, 1));
    }

    /** A chain that {@code _analyze} reports as one analyzer, as it does every built-in one. */
    private static final class Sealed extends DelegatingAnalyzerWrapper implements Growth.Known {
        private final Analyzer chain;

        Sealed(Analyzer chain) {
            super(GLOBAL_REUSE_STRATEGY);
            this.chain = chain;
        }

        @Override
        public Growth growth() {
            return Growth.of(chain);
        }

        @Override
        protected Analyzer getWrappedAnalyzer(String field) {
            return chain;
        }
    }
}
