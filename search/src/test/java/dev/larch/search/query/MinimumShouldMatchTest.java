package dev.larch.search.query;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MinimumShouldMatchTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            3,              5,  3
            3,              2,  3
            -2,             5,  3
            -9,             5,  0
            75%,            5,  3
            -25%,           5,  4
            100%,           7,  7
            3<90%,          3,  3
            3 < 90%,        10, 9
            2<-25% 9<-3,    2,  2
            2<-25% 9<-3,    8,  6
            2<-25% 9<-3,    12, 9
            """)
    void countsTheClausesThatMustMatch(String rule, int optional, int required) {
        assertThat(MinimumShouldMatch.required(optional, rule)).isEqualTo(required);
    }
}
