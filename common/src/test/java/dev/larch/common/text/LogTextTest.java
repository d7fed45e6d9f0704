package dev.larch.common.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LogTextTest {
    @Test
    void nothingEndsTheLineOrSteersATerminal() {
        assertThat(LogText.oneLine("a\nb\rc\u001b[2Kd\u0085e\u2028f\u202eg\tlärche"))
                .isEqualTo("a\\nb\\rc\\u001b[2Kd\\u0085e\\u2028f\\u202eg\tlärche");
    }

    @Test
    void hidesTheCredentialsOfAUrl() {
        assertThat(LogText.oneLine("from https://ada:p@ss@old:9200/a@b failed"))
                .isEqualTo("from https://***@old:9200/a@b failed");
    }

    @Test
    void cutsLongTextShort() {
        assertThat(LogText.brief("x".repeat(10_000))).hasSize(503).endsWith("...");
    }
}
