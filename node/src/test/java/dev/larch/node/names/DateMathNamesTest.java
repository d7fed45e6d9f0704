package dev.larch.node.names;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.error.LarchException;
import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DateMathNamesTest {
    private static final long NOW = Instant.parse("2024-03-22T12:00:00Z").toEpochMilli();

    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            plain{now} plain{now}
            <logs-{now/d}> logs-2024.03.22
            <logs-{now/M-1M{yyyy.MM}}> logs-2024.02
            <logs-{now/d{yyyy.MM.dd|+12:00}}> logs-2024.03.23
            <a\\{b\\}-{now{yyyy}}-{now{dd}}> a{b}-2024-22
            """)
    void resolves(String name, String expected) {
        assertThat(DateMathNames.resolve(name, NOW)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<>",
                "<a{now>",
                "<a}>",
                "<{now{}}>",
                "<{now{yyyy}x}>",
                "<{soon}>",
                "<{now{yyyy|Nowhere}}>",
                "<{}>"
            })
    void refusesWhatIsMalformed(String name) {
        assertThatThrownBy(() -> DateMathNames.resolve(name, NOW))
                .satisfies(failure ->
                        assertThat(LarchException.from(failure).status()).isEqualTo(400));
    }
}
