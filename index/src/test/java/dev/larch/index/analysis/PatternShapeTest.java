package dev.larch.index.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PatternShapeTest {
    private static final List<String> PIECES = List.of(
            "a",
            "b",
            ".",
            "(",
            "(",
            ")",
            ")",
            "(?:",
            "(?i)",
            "(?=",
            "(?<!",
            "|",
            "*",
            "+",
            "?",
            "{2}",
            "^",
            "$",
            "\\b",
            "\\1",
            "[a|)]",
            "[]$]",
            "[^[b]^]",
            "\\)",
            "\\Q|)\\E",
            "\\p{L}",
            "(?x)",
            " ",
            "#[\n");

    @ParameterizedTest
    @ValueSource(strings = {"\\W+", ",", "[^\\p{L}(*]+", "\\s+|-+", "^0+", "\\(\\*", "\\Q(a*)b\\E"})
    void aPatternThatCannotGoBackFarIsLinear(String expression) {
        assertThat(PatternShape.of(Pattern.compile(expression), 0).linear()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"a*b", "\\s+$", "(a|b)", "a{1000}", "a*+", "\\b", "[a]*[b]", "a?a?"})
    void anyOtherIsNot(String expression) {
        assertThat(PatternShape.of(Pattern.compile(expression), 0).linear()).isFalse();
    }

    @Test
    void probesChangeNoMatch() {
        Random random = new Random(15);
        int compared = 0;
        while (compared < 3000) {
            StringBuilder expression = new StringBuilder();
            random.ints(1 + random.nextInt(7), 0, PIECES.size()).forEach(piece -> expression.append(PIECES.get(piece)));
            Pattern pattern;
            try {
                pattern = Pattern.compile(expression.toString());
            } catch (PatternSyntaxException _) {
                continue;
            }
            Pattern probed = PatternShape.of(pattern, 0).probed();
            String text = "aab Ba|)$ ^]abab";
            assertThat(probed.matcher(text).useTransparentBounds(true).replaceAll("<$0>"))
                    .as("%s as %s", pattern, probed)
                    .isEqualTo(pattern.matcher(text).replaceAll("<$0>"));
            compared++;
        }
    }
}
