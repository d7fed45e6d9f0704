package dev.larch.script.painless.library;

import dev.larch.common.time.DateFormatter;
import java.time.DayOfWeek;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.util.Locale;

/** The Joda-style getters that scripts written for Elasticsearch 6 and 7 call on dates. */
final class DateExtensions {
    private static final int YEARS_PER_CENTURY = 100;

    private DateExtensions() {}

    static long getMillis(ZonedDateTime time) {
        return time.toInstant().toEpochMilli();
    }

    static DayOfWeek getDayOfWeekEnum(ZonedDateTime time) {
        return time.getDayOfWeek();
    }

    static int getCenturyOfEra(ZonedDateTime time) {
        return getYearOfEra(time) / YEARS_PER_CENTURY;
    }

    static int getEra(ZonedDateTime time) {
        return time.get(ChronoField.ERA);
    }

    static int getHourOfDay(ZonedDateTime time) {
        return time.getHour();
    }

    static int getMillisOfDay(ZonedDateTime time) {
        return time.get(ChronoField.MILLI_OF_DAY);
    }

    static int getMillisOfSecond(ZonedDateTime time) {
        return time.get(ChronoField.MILLI_OF_SECOND);
    }

    static int getMinuteOfDay(ZonedDateTime time) {
        return time.get(ChronoField.MINUTE_OF_DAY);
    }

    static int getMinuteOfHour(ZonedDateTime time) {
        return time.getMinute();
    }

    static int getMonthOfYear(ZonedDateTime time) {
        return time.getMonthValue();
    }

    static int getSecondOfDay(ZonedDateTime time) {
        return time.get(ChronoField.SECOND_OF_DAY);
    }

    static int getSecondOfMinute(ZonedDateTime time) {
        return time.getSecond();
    }

    static int getWeekOfWeekyear(ZonedDateTime time) {
        return time.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
    }

    static int getWeekyear(ZonedDateTime time) {
        return time.get(IsoFields.WEEK_BASED_YEAR);
    }

    static int getYearOfCentury(ZonedDateTime time) {
        return getYearOfEra(time) % YEARS_PER_CENTURY;
    }

    static int getYearOfEra(ZonedDateTime time) {
        return time.get(ChronoField.YEAR_OF_ERA);
    }

    static String toString(ZonedDateTime time, String pattern) {
        return DateFormatter.of(pattern).withZone(time.getZone()).format(time.toInstant());
    }

    static String toString(ZonedDateTime time, String pattern, Locale locale) {
        return DateFormatter.of(pattern)
                .withZone(time.getZone())
                .withLocale(locale)
                .format(time.toInstant());
    }
}
