package dev.larch.search.aggs.histogram;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.search.aggs.core.CalendarUnit;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DateRoundingTest {
    /** Zones that change at midnight, by half an hour, or by a whole day. */
    @ParameterizedTest
    @ValueSource(
            strings = {"Z", "Europe/Paris", "America/Havana", "America/Sao_Paulo", "Australia/Lord_Howe", "Pacific/Apia"
            })
    void bucketsTileTimeAroundEveryChangeOfOffset(String name) {
        ZoneId zone = ZoneId.of(name);
        List<DateRounding> roundings = new ArrayList<>();
        Stream.of(CalendarUnit.values()).forEach(unit -> roundings.add(DateRounding.of(unit, zone)));
        Stream.of(20, 90, 24 * 60, 100 * 60)
                .forEach(minutes -> roundings.add(new DateRounding(null, minutes * 60_000L, zone, -5_400_000)));
        Random random = new Random(1);
        for (DateRounding rounding : roundings) {
            DateRounder rounder = new DateRounder(rounding);
            for (int round = 0; round < 300; round++) {
                long instant = nearChange(zone, random);
                long key = rounding.round(instant);
                long next = rounding.next(key);
                assertThat(instant).as("%s", rounding).isBetween(key, next - 1);
                assertThat(List.of(rounding.round(key), rounding.round(next - 1), rounder.round(instant)))
                        .as("%s at %d", rounding, instant)
                        .containsOnly(key);
                assertThat(rounding.round(next))
                        .as("%s at %d", rounding, instant)
                        .isEqualTo(next);
            }
        }
    }

    private static long nearChange(ZoneId zone, Random random) {
        Instant start = Instant.parse("2010-01-01T00:00:00Z").plus(Duration.ofDays(random.nextInt(1000)));
        ZoneOffsetTransition change = zone.getRules().nextTransition(start);
        return (change == null ? start : change.getInstant()).toEpochMilli() + random.nextInt(-10_800_000, 10_800_000);
    }

    @ParameterizedTest
    @CsvSource({
        "DAY, Europe/Paris, 2021-03-28T12:00:00Z, 2021-03-27T23:00:00Z, 2021-03-28T22:00:00Z",
        "HOUR, Europe/Paris, 2020-10-25T01:30:00Z, 2020-10-25T01:00:00Z, 2020-10-25T02:00:00Z",
        "DAY, America/Sao_Paulo, 2017-10-15T12:00:00Z, 2017-10-15T03:00:00Z, 2017-10-16T02:00:00Z",
        "QUARTER, +05:30, 1969-12-31T00:00:00Z, 1969-09-30T18:30:00Z, 1969-12-31T18:30:00Z"
    })
    void followsTheLocalCalendar(CalendarUnit unit, ZoneId zone, Instant instant, Instant start, Instant end) {
        DateRounding rounding = DateRounding.of(unit, zone);
        assertThat(rounding.round(instant.toEpochMilli())).isEqualTo(start.toEpochMilli());
        assertThat(rounding.next(start.toEpochMilli())).isEqualTo(end.toEpochMilli());
    }
}
