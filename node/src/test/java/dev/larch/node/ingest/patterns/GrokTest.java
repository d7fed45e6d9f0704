package dev.larch.node.ingest.patterns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GrokTest {
    private static Grok grok(String expression) {
        return new Grok(expression, GrokPatterns.builtIn());
    }

    private static Map<String, Object> captures(String expression, String text) {
        Grok.Match match = Grok.matchFirst(List.of(grok(expression)), text);
        return match == null ? null : match.captures();
    }

    @Test
    void everyBuiltInPatternCompiles() {
        assertThat(GrokPatterns.builtIn().keySet()).isNotEmpty().allSatisfy(name -> grok("%{" + name + ":value}"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            IPV4              | from 10.0.0.255 on               | 10.0.0.255
            IP                | from 2001:db8::1 on              | 2001:db8::1
            NUMBER            | took -1.5 s                      | -1.5
            UUID              | id=123e4567-e89b-12d3-a456-426614174000; | 123e4567-e89b-12d3-a456-426614174000
            QUOTEDSTRING      | said "a \\"b\\"" twice           | "a \\"b\\""
            TIMESTAMP_ISO8601 | at 2024-03-22T12:00:01.5+01:00 x | 2024-03-22T12:00:01.5+01:00
            SYSLOGTIMESTAMP   | <1>Mar  2 09:15:00 host          | Mar  2 09:15:00
            LOGLEVEL          | [WARN] low                       | WARN
            """)
    void findsABuiltInPatternWithinAText(String name, String text, String expected) {
        assertThat(captures("%{" + name + ":value}", text)).containsEntry("value", expected);
    }

    @Test
    void readsALineOfAnAccessLog() {
        String line = "10.1.2.3 - ann [22/Mar/2024:12:00:01 +0000] \"GET /a?b=1 HTTP/1.1\" 200 512 \"-\" \"curl/8\"";

        assertThat(captures("%{COMBINEDAPACHELOG}", line))
                .containsEntry("clientip", "10.1.2.3")
                .containsEntry("auth", "ann")
                .containsEntry("request", "/a?b=1")
                .containsEntry("response", "200");
    }

    @Test
    void aCaptureHasItsTypeAndMayBeNamedLikeAField() {
        assertThat(captures("%{INT:a.count:int} %{NUMBER:[b]:double} (?<c_d:boolean>\\w+)", "7 0.5 true"))
                .isEqualTo(Map.of("a.count", 7, "[b]", 0.5, "c_d", true));
    }

    @Test
    void ofTwoCapturesOfOneFieldTheFirstThatMatchedCounts() {
        assertThat(captures("^(?:%{INT:value:long}|%{WORD:value})(?: %{WORD:rest})?$", "seven"))
                .isEqualTo(Map.of("value", "seven"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            (?<value>\\h+) xyzC0ffee C0ffee
            (?<value>a{,2})b aaab aa
            {(?<value>\\w+)} {key} key
            (?<value>[[:upper:]]+) abCDe CD
            (?<quote>[*_])(?<value>.+?)\\k<quote> *a_b* a_b
            """)
    void takesTheSyntaxOfOniguruma(String expression, String text, String expected) {
        assertThat(captures(expression, text)).containsEntry("value", expected);
    }

    @Test
    void aDotMatchesALineEndOnlyWithTheFlagM() {
        assertThat(captures("%{GREEDYDATA:all}", "one\ntwo")).containsEntry("all", "one");
        assertThat(captures("(?m)%{GREEDYDATA:all}", "one\ntwo")).containsEntry("all", "one\ntwo");
    }

    @Test
    void theEarliestMatchWinsAndThenTheFirstExpression() {
        List<Grok> expressions = List.of(grok("%{INT:number}"), grok("(?<word>[a-z]+)"), grok("(?<letter>[a-z])"));

        assertThat(Grok.matchFirst(expressions, "ab 1")).isEqualTo(new Grok.Match(1, Map.of("word", "ab")));
        assertThat(Grok.matchFirst(expressions, "?")).isNull();
    }

    @Test
    void aBadExpressionIsRefusedWhenItIsCompiled() {
        Map<String, String> doubling = new HashMap<>(Map.of("P0", "x"));
        for (int level = 1; level < 40; level++) {
            doubling.put("P" + level, ("%{P" + (level - 1) + "}").repeat(2));
        }

        assertThatThrownBy(() -> grok("%{ABSENT}")).hasMessageContaining("Unable to find pattern [ABSENT]");
        assertThatThrownBy(() -> grok("(open")).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> new Grok("%{A}", Map.of("A", "%{B}", "B", "%{A}")))
                .hasMessageContaining("circular");
        assertThatThrownBy(() -> new Grok("%{P39}", doubling)).hasMessageContaining("too large");
    }
}
