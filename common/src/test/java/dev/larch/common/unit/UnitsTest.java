package dev.larch.common.unit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitsTest {
    @ParameterizedTest
    @CsvSource({"90s, 90000, 1.5m", "250ms, 250, 250ms", "2D, 172800000, 2d", "0, 0, 0s", "-1, -1, -1"})
    void durations(String text, long millis, String readable) {
        Duration duration = Durations.parse(text, "timeout");
        assertThat(duration).hasMillis(millis);
        assertThat(Durations.format(duration)).isEqualTo(readable);
        assertThat(Durations.parse(Durations.formatExact(duration), "timeout")).isEqualTo(duration);
    }

    @ParameterizedTest
    @ValueSource(strings = {"5", "1.5s", "1M", "-2s", "999999999999d", "s"})
    void badDurations(String text) {
        assertThatThrownBy(() -> Durations.parse(text, "timeout")).hasMessageContaining(text);
    }

    @ParameterizedTest
    @CsvSource({"1.5kb, 1536, 1.5kb", "2G, 2147483648, 2gb", "1023b, 1023, 1023b"})
    void sizes(String text, long bytes, String readable) {
        assertThat(ByteSizes.parse(text, "size")).isEqualTo(bytes);
        assertThat(ByteSizes.format(bytes)).isEqualTo(readable);
    }
}
