package dev.larch.common.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.error.LarchException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DateFormatterTest {
    private static final Instant SAMPLE = Instant.parse("2021-01-03T04:05:06.120456Z");

    @ParameterizedTest
    @CsvSource({
        "epoch_millis, 1609646706120.456",
        "epoch_second, 1609646706.120456",
        "strict_date_optional_time, 2021-01-03T04:05:06.120Z",
        "strict_date_optional_time_nanos, 2021-01-03T04:05:06.120456Z",
        "dateOptionalTime, 2021-01-03T04:05:06.120Z",
        "basic_date_time, 20210103T040506.120Z",
        "basic_ordinal_date, 2021003",
        "basic_week_date, 2020W537",
        "week_date_time, 2020-W53-7T04:05:06.120Z",
        "t_time_no_millis, T04:05:06Z",
        "dd/MM/yyyy hh:mm a, 03/01/2021 04:05 AM"
    })
    void printsAndReadsBack(String pattern, String text) {
        DateFormatter formatter = DateFormatter.of(pattern);
        assertThat(formatter.format(SAMPLE)).isEqualTo(text);
        assertThat(formatter.format(formatter.parse(text))).isEqualTo(text);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ' ',
            value = {
                "2020 2020-01-01T00:00:00Z 2020-01-01T23:59:59.999999999Z",
                "2020-02-03T04+01 2020-02-03T03:00:00Z 2020-02-03T03:59:59.999999999Z",
                "2020-02-03T04:05:06,5+0100 2020-02-03T03:05:06.500Z 2020-02-03T03:05:06.500Z",
                "2020-02-03T04:05:06Europe/Paris 2020-02-03T03:05:06Z 2020-02-03T03:05:06.999999999Z",
                "-1500.5 1969-12-31T23:59:58.499500Z 1969-12-31T23:59:58.499500Z",
                "12345 1970-01-01T00:00:12.345Z 1970-01-01T00:00:12.345999999Z"
            })
    void fillsMissingPartsDownOrUp(String text, Instant down, Instant up) {
        assertThat(DateFormatter.DEFAULT.parse(text, false)).isEqualTo(down);
        assertThat(DateFormatter.DEFAULT.parse(text, true)).isEqualTo(up);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"2020-02-30", "2020-2-3", "2020-02-03Z", "2020-02-03T24:00:00", "1e3", "99999999999999999999"})
    void refusesWhatIsNoDate(String text) {
        assertThatThrownBy(() -> DateFormatter.DEFAULT.parse(text)).hasMessageContaining("[" + text + "]");
    }

    @Test
    void agreesWithTheJdkOnRandomInstants() {
        Random random = new Random(1);
        for (int round = 0; round < 2000; round++) {
            Instant instant = Instant.ofEpochMilli(random.nextLong(-400_000_000_000_000L, 400_000_000_000_000L));
            ZoneOffset zone = ZoneOffset.ofTotalSeconds(900 * random.nextInt(-48, 48));
            String text = DateFormatter.DEFAULT.withZone(zone).format(instant);
            assertThat(OffsetDateTime.parse(text).toInstant()).isEqualTo(instant);
            assertThat(DateFormatter.DEFAULT.parse(text)).isEqualTo(instant);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "2020-01-31||+1M, false, Z, 2020-02-29T00:00:00Z",
        "2020-02-03||/M, true, Z, 2020-02-29T23:59:59.999Z",
        "now-1d/d, false, +02:00, 2021-01-01T22:00:00Z",
        "now/w, false, Z, 2020-12-28T00:00:00Z",
        "2021-03-28||/d, true, Europe/Paris, 2021-03-28T21:59:59.999Z"
    })
    void doesArithmetic(String text, boolean roundUp, String zone, Instant expected) {
        assertThat(DateMath.parse(text, DateFormatter.DEFAULT, SAMPLE.toEpochMilli(), roundUp, TimeZones.parse(zone)))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"now-", "now/2d", "now*d", "now+1x", "now+99999999999y"})
    void refusesBadArithmetic(String text) {
        assertThatThrownBy(() -> DateMath.parse(text, DateFormatter.DEFAULT, 0, false, null))
                .isInstanceOf(LarchException.class)
                .hasMessageContaining(text.substring(3));
    }

    @Test
    void translatesJodaPatterns() {
        assertThat(JodaPatterns.translate("YYYY-MM-dd'Y'ZZ||dateOptionalTime||xxxx[ww]"))
                .isEqualTo("yyyy-MM-dd'Y'XXX||dateOptionalTime||YYYY'['ww']'");
    }
}
