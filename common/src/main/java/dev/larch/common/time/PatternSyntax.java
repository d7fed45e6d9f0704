package dev.larch.common.time;

import java.text.ParsePosition;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalField;
import java.time.temporal.TemporalQueries;
import java.time.temporal.WeekFields;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A pattern of {@link DateTimeFormatter}. Unlike that class, it accepts a text that gives only part of a date. */
final class PatternSyntax implements DateSyntax {
    private final DateTimeFormatter formatter;
    private final WeekFields weeks;

    /** Throws {@link IllegalArgumentException} for a malformed pattern. */
    PatternSyntax(String pattern, Locale locale) {
        this.formatter = DateTimeFormatter.ofPattern(pattern, locale);
        this.weeks = WeekFields.of(locale);
    }

    @Override
    public @Nullable Instant parse(String text, ZoneId zone, boolean roundUp) {
        ParsePosition position = new ParsePosition(0);
        TemporalAccessor fields = formatter.parseUnresolved(text, position);
        if (fields == null || position.getIndex() != text.length()) {
            return null;
        }
        DateParts parts = new DateParts();
        readDate(fields, parts);
        readTime(fields, parts);
        parts.zone = fields.isSupported(ChronoField.OFFSET_SECONDS)
                ? ZoneOffset.ofTotalSeconds(value(fields, ChronoField.OFFSET_SECONDS, 0))
                : fields.query(TemporalQueries.zoneId());
        return parts.toInstant(weeks, zone, roundUp);
    }

    private void readDate(TemporalAccessor fields, DateParts parts) {
        parts.year = value(fields, ChronoField.YEAR, value(fields, ChronoField.YEAR_OF_ERA, DateParts.ABSENT));
        if (value(fields, ChronoField.ERA, 1) == 0 && fields.isSupported(ChronoField.YEAR_OF_ERA)) {
            parts.year = 1 - parts.year;
        }
        parts.month = value(fields, ChronoField.MONTH_OF_YEAR, value(fields, IsoFields.QUARTER_OF_YEAR, 1) * 3 - 2);
        parts.day = value(fields, ChronoField.DAY_OF_MONTH, 1);
        parts.dayOfYear = value(fields, ChronoField.DAY_OF_YEAR, DateParts.ABSENT);
        parts.weekYear = value(fields, weeks.weekBasedYear(), DateParts.ABSENT);
        parts.week = value(fields, weeks.weekOfWeekBasedYear(), 1);
        parts.dayOfWeek = fields.isSupported(ChronoField.DAY_OF_WEEK)
                ? DayOfWeek.of(value(fields, ChronoField.DAY_OF_WEEK, 1)).get(weeks.dayOfWeek())
                : value(fields, weeks.dayOfWeek(), 1);
        // "YYYY-MM-dd" is a common slip for "yyyy-MM-dd"; a week-based year and a month make no other sense.
        if (parts.year == DateParts.ABSENT && fields.isSupported(ChronoField.MONTH_OF_YEAR)) {
            parts.year = parts.weekYear;
        }
    }

    private static void readTime(TemporalAccessor fields, DateParts parts) {
        int halfDayHour = value(
                fields, ChronoField.HOUR_OF_AMPM, value(fields, ChronoField.CLOCK_HOUR_OF_AMPM, DateParts.ABSENT));
        if (halfDayHour != DateParts.ABSENT) {
            parts.hour = halfDayHour % 12 + 12 * value(fields, ChronoField.AMPM_OF_DAY, 0);
        }
        if (fields.isSupported(ChronoField.CLOCK_HOUR_OF_DAY)) {
            parts.hour = value(fields, ChronoField.CLOCK_HOUR_OF_DAY, 0) % 24;
        }
        parts.hour = value(fields, ChronoField.HOUR_OF_DAY, parts.hour);
        parts.minute = value(fields, ChronoField.MINUTE_OF_HOUR, DateParts.ABSENT);
        parts.second = value(fields, ChronoField.SECOND_OF_MINUTE, DateParts.ABSENT);
        parts.nano = value(fields, ChronoField.NANO_OF_SECOND, DateParts.ABSENT);
    }

    private static int value(TemporalAccessor fields, TemporalField field, int fallback) {
        return fields.isSupported(field) ? field.range().checkValidIntValue(fields.getLong(field), field) : fallback;
    }

    @Override
    public String format(Instant instant, ZoneId zone) {
        return formatter.format(instant.atZone(zone));
    }
}
