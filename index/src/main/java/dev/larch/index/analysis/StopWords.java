package dev.larch.index.analysis;

import java.util.List;
import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.analysis.ar.ArabicAnalyzer;
import org.apache.lucene.analysis.bg.BulgarianAnalyzer;
import org.apache.lucene.analysis.bn.BengaliAnalyzer;
import org.apache.lucene.analysis.br.BrazilianAnalyzer;
import org.apache.lucene.analysis.ca.CatalanAnalyzer;
import org.apache.lucene.analysis.cjk.CJKAnalyzer;
import org.apache.lucene.analysis.ckb.SoraniAnalyzer;
import org.apache.lucene.analysis.cz.CzechAnalyzer;
import org.apache.lucene.analysis.da.DanishAnalyzer;
import org.apache.lucene.analysis.de.GermanAnalyzer;
import org.apache.lucene.analysis.el.GreekAnalyzer;
import org.apache.lucene.analysis.en.EnglishAnalyzer;
import org.apache.lucene.analysis.es.SpanishAnalyzer;
import org.apache.lucene.analysis.et.EstonianAnalyzer;
import org.apache.lucene.analysis.eu.BasqueAnalyzer;
import org.apache.lucene.analysis.fa.PersianAnalyzer;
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
import org.apache.lucene.analysis.nl.DutchAnalyzer;
import org.apache.lucene.analysis.no.NorwegianAnalyzer;
import org.apache.lucene.analysis.pt.PortugueseAnalyzer;
import org.apache.lucene.analysis.ro.RomanianAnalyzer;
import org.apache.lucene.analysis.ru.RussianAnalyzer;
import org.apache.lucene.analysis.sv.SwedishAnalyzer;
import org.apache.lucene.analysis.th.ThaiAnalyzer;
import org.apache.lucene.analysis.tr.TurkishAnalyzer;
import org.jspecify.annotations.Nullable;

/** The stop words of each language. */
final class StopWords {
    private StopWords() {}

    static CharArraySet english() {
        return EnglishAnalyzer.getDefaultStopSet();
    }

    /** Makes a set of words, where {@code _french_} stands for that language's list and {@code _none_} for nothing. */
    static CharArraySet expand(List<String> words, boolean ignoreCase) {
        CharArraySet set = new CharArraySet(words.size(), ignoreCase);
        for (String word : words) {
            boolean named = word.length() > 2 && word.startsWith("_") && word.endsWith("_");
            CharArraySet list = named ? of(word.substring(1, word.length() - 1)) : null;
            if (list == null) {
                set.add(word);
            } else {
                set.addAll(list);
            }
        }
        return set;
    }

    /** Lucene's list has since dropped the forms of verbs that are also nouns; Elasticsearch 7.10 stops them. */
    private static CharArraySet french() {
        CharArraySet words = new CharArraySet(FrenchAnalyzer.getDefaultStopSet(), false);
        words.addAll(List.of("as", "aura", "auras", "avions", "est", "fût", "sommes", "son", "été", "étés"));
        return words;
    }

    static @Nullable CharArraySet of(String language) {
        return switch (language) {
            case "none" -> CharArraySet.EMPTY_SET;
            case "arabic" -> ArabicAnalyzer.getDefaultStopSet();
            case "armenian" -> ArmenianAnalyzer.getDefaultStopSet();
            case "basque" -> BasqueAnalyzer.getDefaultStopSet();
            case "bengali" -> BengaliAnalyzer.getDefaultStopSet();
            case "brazilian" -> BrazilianAnalyzer.getDefaultStopSet();
            case "bulgarian" -> BulgarianAnalyzer.getDefaultStopSet();
            case "catalan" -> CatalanAnalyzer.getDefaultStopSet();
            case "cjk" -> CJKAnalyzer.getDefaultStopSet();
            case "czech" -> CzechAnalyzer.getDefaultStopSet();
            case "danish" -> DanishAnalyzer.getDefaultStopSet();
            case "dutch" -> DutchAnalyzer.getDefaultStopSet();
            case "english" -> english();
            case "estonian" -> EstonianAnalyzer.getDefaultStopSet();
            case "finnish" -> FinnishAnalyzer.getDefaultStopSet();
            case "french" -> french();
            case "galician" -> GalicianAnalyzer.getDefaultStopSet();
            case "german" -> GermanAnalyzer.getDefaultStopSet();
            case "greek" -> GreekAnalyzer.getDefaultStopSet();
            case "hindi" -> HindiAnalyzer.getDefaultStopSet();
            case "hungarian" -> HungarianAnalyzer.getDefaultStopSet();
            case "indonesian" -> IndonesianAnalyzer.getDefaultStopSet();
            case "irish" -> IrishAnalyzer.getDefaultStopSet();
            case "italian" -> ItalianAnalyzer.getDefaultStopSet();
            case "latvian" -> LatvianAnalyzer.getDefaultStopSet();
            case "lithuanian" -> LithuanianAnalyzer.getDefaultStopSet();
            case "norwegian" -> NorwegianAnalyzer.getDefaultStopSet();
            case "persian" -> PersianAnalyzer.getDefaultStopSet();
            case "portuguese" -> PortugueseAnalyzer.getDefaultStopSet();
            case "romanian" -> RomanianAnalyzer.getDefaultStopSet();
            case "russian" -> RussianAnalyzer.getDefaultStopSet();
            case "sorani" -> SoraniAnalyzer.getDefaultStopSet();
            case "spanish" -> SpanishAnalyzer.getDefaultStopSet();
            case "swedish" -> SwedishAnalyzer.getDefaultStopSet();
            case "thai" -> ThaiAnalyzer.getDefaultStopSet();
            case "turkish" -> TurkishAnalyzer.getDefaultStopSet();
            default -> null;
        };
    }
}
