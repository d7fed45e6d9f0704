package dev.larch.index.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;
import org.apache.lucene.analysis.tokenattributes.TypeAttribute;
import org.junit.jupiter.api.Test;

/** The hand-written scanner must give exactly the tokens of Lucene's standard analyzer. */
class FastStandardAnalyzerTest {
    private static final String[] ASCII = {
        "a",
        "Z",
        "word",
        "The",
        "0",
        "42",
        "_",
        ".",
        ",",
        ";",
        ":",
        "'",
        "\"",
        " ",
        " ",
        "-",
        "#",
        "*",
        "@",
        "\n",
        "\r",
        "\t",
        "\0",
        "x".repeat(130)
    };
    private static final String[] BEYOND = {
        "é", "İ", "\u0301", "\u200D", "\u00AD", "\uFE0F", "\u20E3", "’", "·", "א", "カ", "中", "ก", "😀", "🇩", "\uD83D ",
        "٣"
    };

    private final Analyzer fast = new FastStandardAnalyzer(CharArraySet.EMPTY_SET, 255);
    private final Analyzer lucene = new StandardAnalyzer();

    @Provide
    Arbitrary<String> asciiText() {
        return Arbitraries.of(ASCII).list().ofMaxSize(30).map(parts -> String.join("", parts));
    }

    @Provide
    Arbitrary<String> mixedText() {
        return Arbitraries.frequencyOf(
                        net.jqwik.api.Tuple.of(4, Arbitraries.of(ASCII)),
                        net.jqwik.api.Tuple.of(1, Arbitraries.of(BEYOND)))
                .list()
                .ofMaxSize(12)
                .map(parts -> String.join("", parts));
    }

    @Property(tries = 20_000)
    void agreesOnAscii(@ForAll("asciiText") String text) throws IOException {
        assertThat(tokens(fast, text)).isEqualTo(tokens(lucene, text));
    }

    @Property(tries = 40_000)
    void agreesWhereOtherCharactersJoinIn(@ForAll("mixedText") String text) throws IOException {
        assertThat(tokens(fast, text)).isEqualTo(tokens(lucene, text));
    }

    @Property(tries = 2_000)
    void agreesOnAnyLengthLimitAndStopWords(
            @ForAll("mixedText") String text, @ForAll @IntRange(min = 2, max = 12) int limit) throws IOException {
        try (StandardAnalyzer limited = new StandardAnalyzer(StopWords.english());
                Analyzer ours = new FastStandardAnalyzer(StopWords.english(), limit)) {
            limited.setMaxTokenLength(limit);
            assertThat(tokens(ours, text)).isEqualTo(tokens(limited, text));
        }
    }

    @Test
    void readsATextLongerThanItsBufferAndThenAShortOne() throws IOException {
        for (String text : List.of("Some words, 1.5 times. ".repeat(10_000), "short")) {
            assertThat(tokens(fast, text)).isEqualTo(tokens(lucene, text));
        }
    }

    @Test
    void aTextThatEndsInHalfACharacterLosesNoWordsAndSparesTheNext() throws IOException {
        assertThat(tokens(fast, "é b \uD83D")).hasSize(3).endsWith("end 5 +0");
        assertThat(tokens(fast, "é")).containsExactly("é <ALPHANUM> 0-1 +1", "end 1 +0");
    }

    private static List<String> tokens(Analyzer analyzer, String text) throws IOException {
        List<String> tokens = new ArrayList<>();
        try (TokenStream stream = analyzer.tokenStream("field", text)) {
            CharTermAttribute term = stream.getAttribute(CharTermAttribute.class);
            OffsetAttribute offsets = stream.getAttribute(OffsetAttribute.class);
            TypeAttribute type = stream.getAttribute(TypeAttribute.class);
            PositionIncrementAttribute increment = stream.getAttribute(PositionIncrementAttribute.class);
            stream.reset();
            while (stream.incrementToken()) {
                tokens.add(term + " " + type.type() + " " + offsets.startOffset() + "-" + offsets.endOffset() + " +"
                        + increment.getPositionIncrement());
            }
            stream.end();
            tokens.add("end " + offsets.endOffset() + " +" + increment.getPositionIncrement());
        }
        return tokens;
    }
}
