package dev.larch.index.analysis;

import dev.larch.common.error.LarchException;
import dev.larch.common.text.Scalars;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.lucene.analysis.TokenFilterFactory;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.ar.ArabicStemFilter;
import org.apache.lucene.analysis.bg.BulgarianStemFilter;
import org.apache.lucene.analysis.bn.BengaliStemFilter;
import org.apache.lucene.analysis.br.BrazilianStemFilter;
import org.apache.lucene.analysis.ckb.SoraniStemFilter;
import org.apache.lucene.analysis.cz.CzechStemFilter;
import org.apache.lucene.analysis.de.GermanLightStemFilter;
import org.apache.lucene.analysis.de.GermanMinimalStemFilter;
import org.apache.lucene.analysis.el.GreekStemFilter;
import org.apache.lucene.analysis.en.EnglishMinimalStemFilter;
import org.apache.lucene.analysis.en.EnglishPossessiveFilter;
import org.apache.lucene.analysis.en.KStemFilter;
import org.apache.lucene.analysis.en.PorterStemFilter;
import org.apache.lucene.analysis.es.SpanishLightStemFilter;
import org.apache.lucene.analysis.fi.FinnishLightStemFilter;
import org.apache.lucene.analysis.fr.FrenchLightStemFilter;
import org.apache.lucene.analysis.fr.FrenchMinimalStemFilter;
import org.apache.lucene.analysis.gl.GalicianMinimalStemFilter;
import org.apache.lucene.analysis.gl.GalicianStemFilter;
import org.apache.lucene.analysis.hi.HindiStemFilter;
import org.apache.lucene.analysis.hu.HungarianLightStemFilter;
import org.apache.lucene.analysis.hunspell.Dictionary;
import org.apache.lucene.analysis.hunspell.HunspellStemFilter;
import org.apache.lucene.analysis.id.IndonesianStemFilter;
import org.apache.lucene.analysis.it.ItalianLightStemFilter;
import org.apache.lucene.analysis.lv.LatvianStemFilter;
import org.apache.lucene.analysis.miscellaneous.StemmerOverrideFilter;
import org.apache.lucene.analysis.no.NorwegianLightStemFilter;
import org.apache.lucene.analysis.no.NorwegianLightStemFilterFactory;
import org.apache.lucene.analysis.no.NorwegianMinimalStemFilter;
import org.apache.lucene.analysis.no.NorwegianMinimalStemFilterFactory;
import org.apache.lucene.analysis.pattern.PatternReplaceFilter;
import org.apache.lucene.analysis.pt.PortugueseLightStemFilter;
import org.apache.lucene.analysis.pt.PortugueseMinimalStemFilter;
import org.apache.lucene.analysis.pt.PortugueseStemFilter;
import org.apache.lucene.analysis.ru.RussianLightStemFilter;
import org.apache.lucene.analysis.snowball.SnowballFilter;
import org.apache.lucene.analysis.sv.SwedishLightStemFilter;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.tartarus.snowball.SnowballStemmer;
import org.tartarus.snowball.ext.ArabicStemmer;
import org.tartarus.snowball.ext.ArmenianStemmer;
import org.tartarus.snowball.ext.BasqueStemmer;
import org.tartarus.snowball.ext.CatalanStemmer;
import org.tartarus.snowball.ext.DanishStemmer;
import org.tartarus.snowball.ext.DutchStemmer;
import org.tartarus.snowball.ext.EnglishStemmer;
import org.tartarus.snowball.ext.EstonianStemmer;
import org.tartarus.snowball.ext.FinnishStemmer;
import org.tartarus.snowball.ext.FrenchStemmer;
import org.tartarus.snowball.ext.GermanStemmer;
import org.tartarus.snowball.ext.HungarianStemmer;
import org.tartarus.snowball.ext.IrishStemmer;
import org.tartarus.snowball.ext.ItalianStemmer;
import org.tartarus.snowball.ext.LithuanianStemmer;
import org.tartarus.snowball.ext.NorwegianStemmer;
import org.tartarus.snowball.ext.PorterStemmer;
import org.tartarus.snowball.ext.PortugueseStemmer;
import org.tartarus.snowball.ext.RomanianStemmer;
import org.tartarus.snowball.ext.RussianStemmer;
import org.tartarus.snowball.ext.SpanishStemmer;
import org.tartarus.snowball.ext.SwedishStemmer;
import org.tartarus.snowball.ext.TurkishStemmer;

/** The stemmers by name. */
final class Stemmers {
    private Stemmers() {}

    static UnaryOperator<TokenStream> named(String language) {
        return switch (language.toLowerCase(Locale.ROOT).replace("_", "")) {
            case "arabic" -> ArabicStemFilter::new;
            case "bengali" -> BengaliStemFilter::new;
            case "brazilian" -> BrazilianStemFilter::new;
            case "bulgarian" -> BulgarianStemFilter::new;
            case "czech" -> CzechStemFilter::new;
            case "english", "porter" -> PorterStemFilter::new;
            case "porter2" -> snowball("english");
            case "lightenglish", "kstem" -> KStemFilter::new;
            case "minimalenglish" -> EnglishMinimalStemFilter::new;
            case "possessiveenglish" -> EnglishPossessiveFilter::new;
            case "lightfinnish", "lightfinish" -> FinnishLightStemFilter::new;
            case "lightfrench" -> FrenchLightStemFilter::new;
            case "minimalfrench" -> FrenchMinimalStemFilter::new;
            case "galician" -> GalicianStemFilter::new;
            case "minimalgalician" -> GalicianMinimalStemFilter::new;
            case "lightgerman" -> GermanLightStemFilter::new;
            case "minimalgerman" -> GermanMinimalStemFilter::new;
            case "greek" -> GreekStemFilter::new;
            case "hindi" -> HindiStemFilter::new;
            case "lighthungarian" -> HungarianLightStemFilter::new;
            case "indonesian" -> IndonesianStemFilter::new;
            case "lightitalian" -> ItalianLightStemFilter::new;
            case "latvian" -> LatvianStemFilter::new;
            case "lightnorwegian" -> NorwegianLightStemFilter::new;
            case "minimalnorwegian" -> NorwegianMinimalStemFilter::new;
            case "lightnynorsk" -> nynorsk(NorwegianLightStemFilterFactory::new);
            case "minimalnynorsk" -> nynorsk(NorwegianMinimalStemFilterFactory::new);
            case "lightportuguese" -> PortugueseLightStemFilter::new;
            case "minimalportuguese" -> PortugueseMinimalStemFilter::new;
            case "portugueserslp" -> PortugueseStemFilter::new;
            case "lightrussian" -> RussianLightStemFilter::new;
            case "sorani" -> SoraniStemFilter::new;
            case "lightspanish" -> SpanishLightStemFilter::new;
            case "lightswedish" -> SwedishLightStemFilter::new;
            default -> snowball(language);
        };
    }

    private static UnaryOperator<TokenStream> nynorsk(Function<Map<String, String>, TokenFilterFactory> factory) {
        return factory.apply(new HashMap<>(Map.of("variant", "nn")))::create;
    }

    static UnaryOperator<TokenStream> snowball(String language) {
        Supplier<SnowballStemmer> stemmer = switch (language.toLowerCase(Locale.ROOT)) {
            case "arabic" -> ArabicStemmer::new;
            case "armenian" -> ArmenianStemmer::new;
            case "basque" -> BasqueStemmer::new;
            case "catalan" -> CatalanStemmer::new;
            case "danish" -> DanishStemmer::new;
            case "dutch" -> DutchStemmer::new;
            case "english" -> EnglishStemmer::new;
            case "estonian" -> EstonianStemmer::new;
            case "finnish" -> FinnishStemmer::new;
            case "french" -> FrenchStemmer::new;
            case "german", "german2" -> GermanStemmer::new;
            case "hungarian" -> HungarianStemmer::new;
            case "irish" -> IrishStemmer::new;
            case "italian" -> ItalianStemmer::new;
            case "lithuanian" -> LithuanianStemmer::new;
            case "norwegian" -> NorwegianStemmer::new;
            case "porter" -> PorterStemmer::new;
            case "portuguese" -> PortugueseStemmer::new;
            case "romanian" -> RomanianStemmer::new;
            case "russian" -> RussianStemmer::new;
            case "spanish" -> SpanishStemmer::new;
            case "swedish" -> SwedishStemmer::new;
            case "turkish" -> TurkishStemmer::new;
            case "lovins", "kp", "dutch_kp", "dutchkp" ->
                throw LarchException.notImplemented("The [" + language + "] stemmer, which Lucene has dropped,");
            default -> throw LarchException.illegalArgument("Invalid stemmer class specified: " + language);
        };
        UnaryOperator<TokenStream> filter = input -> new SnowballFilter(input, stemmer.get());
        return language.equalsIgnoreCase("romanian") ? input -> withCedillas(filter.apply(input)) : filter;
    }

    /** Snowball now writes Romanian stems with commas below; Elasticsearch 7.10 gives them with cedillas. */
    private static TokenStream withCedillas(TokenStream stems) {
        TokenStream withS = new PatternReplaceFilter(stems, Pattern.compile("ș"), "ş", true);
        return new PatternReplaceFilter(withS, Pattern.compile("ț"), "ţ", true);
    }

    /** Reads rules such as {@code running, runs => run}. */
    static UnaryOperator<TokenStream> overrides(PartOptions options) {
        StemmerOverrideFilter.Builder builder = new StemmerOverrideFilter.Builder(false);
        for (String rule : options.requiredLines("rules")) {
            String[] sides = rule.split("=>", -1);
            if (sides.length != 2 || sides[0].isBlank() || sides[1].isBlank() || sides[1].contains(",")) {
                throw LarchException.illegalArgument("Invalid Keyword override Rule:" + rule);
            }
            Scalars.splitCommas(sides[0]).forEach(word -> builder.add(word, sides[1].strip()));
        }
        try {
            StemmerOverrideFilter.StemmerOverrideMap map = builder.build();
            return input -> new StemmerOverrideFilter(input, map);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Stems with the {@code .aff} and {@code .dic} files in {@code hunspell/<locale>} of the config folder. */
    static UnaryOperator<TokenStream> hunspell(PartOptions options) {
        String locale = options.text("locale", options.text("language", options.text("lang", "")));
        if (locale.isEmpty()) {
            throw LarchException.illegalArgument(
                    "missing [locale | language | lang] configuration for hunspell token filter");
        }
        Dictionary dictionary;
        try (Stream<Path> listing = Files.list(options.file("hunspell/" + locale))) {
            List<InputStream> affixes = new ArrayList<>();
            List<InputStream> words = new ArrayList<>();
            for (Path file : listing.sorted().toList()) {
                String name = file.getFileName().toString();
                if (name.endsWith(".aff") || name.endsWith(".dic")) {
                    (name.endsWith(".aff") ? affixes : words).add(new ByteArrayInputStream(Files.readAllBytes(file)));
                }
            }
            if (affixes.size() != 1 || words.isEmpty()) {
                throw options.invalid("needs one .aff file and at least one .dic file for locale [" + locale + "]");
            }
            dictionary = new Dictionary(new ByteBuffersDirectory(), "hunspell", affixes.getFirst(), words, false);
        } catch (IOException | ParseException _) {
            throw LarchException.illegalArgument("failed to load hunspell dictionary for locale: " + locale);
        }
        boolean distinct = options.bool("dedup", true);
        boolean longestOnly = options.bool("longest_only", false);
        return input -> new HunspellStemFilter(input, dictionary, distinct, longestOnly);
    }
}
