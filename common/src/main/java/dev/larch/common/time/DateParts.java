package dev.larch.common.time;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.WeekFields;
import org.jspecify.annotations.Nullable;

/** The parts of a date that a text spelled out. Missing parts count from 1970-01-01T00:00. */
final class DateParts {
    static final int ABSENT = Integer.MIN_VALUE;

    int year = ABSENT;
    int month = 1;
    int day = 1;
    int dayOfYear = ABSENT;
    int weekYear = ABSENT;
    int week = 1;
    int dayOfWeek = 1;
    int hour = ABSENT;
    int minute = ABSENT;
    int second = ABSENT;
    int nano = ABSENT;

    @Nullable
    ZoneId zone;

    Instant toInstant(WeekFields weeks, ZoneId fallbackZone, boolean roundUp) {
        LocalTime time = LocalTime.of(
                orDefault(hour, roundUp, 23),
                orDefault(minute, roundUp, 59),
                orDefault(second, roundUp, 59),
                orDefault(nano, roundUp, 999_999_999));
        LocalDate date = date(weeks);
        ZoneId effective = zone == null ? fallbackZone : zone;
        if (effective instanceof ZoneOffset offset) {
            return Instant.ofEpochSecond(date.toEpochSecond(time, offset), time.getNano());
        }
        return ZonedDateTime.of(date, time, effective).toInstant();
    }

    private LocalDate date(WeekFields weeks) {
        if (year == ABSENT && weekYear != ABSENT) {
            return LocalDate.of(weekYear, 7, 1)
                    .with(weeks.weekOfWeekBasedYear(), week)
                    .with(weeks.dayOfWeek(), dayOfWeek);
        }
        int knownYear = year == ABSENT ? 1970 : year;
        return dayOfYear == ABSENT ? LocalDate.of(knownYear, month, day) : LocalDate.ofYearDay(knownYear, dayOfYear);
    }

    private static int orDefault(int value, boolean roundUp, int highest) {
        if (value != ABSENT) {
            return value;
        }
        return roundUp ? highest : 0;
    }
}
