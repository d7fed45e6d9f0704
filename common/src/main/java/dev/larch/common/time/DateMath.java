package dev.larch.common.time;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/** Dates with arithmetic, such as {@code now-1d/d} or {@code 2020-01-31||+1M}. */
public final class DateMath {
    private static final String NOW = "now";

    private DateMath() {}

    /** Whether the value of the expression changes with time, so that an answer that uses it may not be cached. */
    public static boolean usesNow(String text) {
        return text.startsWith(NOW);
    }

    /** As {@link #parse}, in milliseconds since 1970. */
    public static long parseMillis(
            String text, DateFormatter formatter, long nowMillis, boolean roundUp, @Nullable ZoneId zone) {
        return DateFormatter.toMillis(parse(text, formatter, nowMillis, roundUp, zone));
    }

    /**
     * Evaluates an expression, or reads a plain date.
     *
     * @param roundUp whether rounding, and a plain date's missing parts, go to the end of the period
     * @param zone for rounding and for dates that name none; null for that of the formatter
     */
    public static Instant parse(
            String text, DateFormatter formatter, long nowMillis, boolean roundUp, @Nullable ZoneId zone) {
        DateFormatter zoned = zone == null ? formatter : formatter.withZone(zone);
        if (usesNow(text)) {
            return apply(Instant.ofEpochMilli(nowMillis), text.substring(NOW.length()), roundUp, zoned.zone());
        }
        int separator = text.indexOf("||");
        if (separator < 0) {
            return anchor(text, zoned, roundUp);
        }
        Instant anchor = anchor(text.substring(0, separator), zoned, false);
        return apply(anchor, text.substring(separator + 2), roundUp, zoned.zone());
    }

    private static Instant anchor(String text, DateFormatter formatter, boolean roundUp) {
        try {
            return formatter.parse(text, roundUp);
        } catch (LarchException failure) {
            String reason = text.isEmpty() ? failure.reason() : failure.reason() + ": [" + failure.reason() + "]";
            throw ErrorCode.PARSE.error(reason, failure);
        }
    }

    private static Instant apply(Instant anchor, String math, boolean roundUp, ZoneId zone) {
        try {
            ZonedDateTime time = anchor.atZone(zone);
            int position = 0;
            while (position < math.length()) {
                int unitAt = position + 1;
                while (unitAt < math.length() && Character.isDigit(math.charAt(unitAt))) {
                    unitAt++;
                }
                time = step(time, math, position, unitAt, roundUp);
                position = unitAt + 1;
            }
            return time.toInstant();
        } catch (DateTimeException | ArithmeticException | NumberFormatException failure) {
            throw ErrorCode.PARSE.error("date math [" + math + "] is out of range", failure);
        }
    }

    private static ZonedDateTime step(ZonedDateTime time, String math, int operatorAt, int unitAt, boolean roundUp) {
        char operator = math.charAt(operatorAt);
        if (operator != '+' && operator != '-' && operator != '/') {
            throw ErrorCode.PARSE.error("operator not supported for date math [" + math + "]");
        }
        if (unitAt >= math.length()) {
            throw ErrorCode.PARSE.error("truncated date math [" + math + "]");
        }
        long amount = unitAt == operatorAt + 1 ? 1 : Long.parseLong(math, operatorAt + 1, unitAt, 10);
        if (operator == '/' && amount != 1) {
            throw ErrorCode.PARSE.error("rounding `/` can only be used on single unit types [" + math + "]");
        }
        ChronoUnit unit = unit(math.charAt(unitAt), math);
        if (operator != '/') {
            return time.plus(operator == '-' ? -amount : amount, unit);
        }
        ZonedDateTime start = truncate(time, unit);
        return roundUp ? truncate(start.plus(1, unit), unit).minus(1, ChronoUnit.MILLIS) : start;
    }

    private static ChronoUnit unit(char letter, String math) {
        return switch (letter) {
            case 'y' -> ChronoUnit.YEARS;
            case 'M' -> ChronoUnit.MONTHS;
            case 'w' -> ChronoUnit.WEEKS;
            case 'd' -> ChronoUnit.DAYS;
            case 'h', 'H' -> ChronoUnit.HOURS;
            case 'm' -> ChronoUnit.MINUTES;
            case 's' -> ChronoUnit.SECONDS;
            default -> throw ErrorCode.PARSE.error("unit [" + letter + "] not supported for date math [" + math + "]");
        };
    }

    private static ZonedDateTime truncate(ZonedDateTime time, ChronoUnit unit) {
        LocalDate date = time.toLocalDate();
        return switch (unit) {
            case YEARS -> date.withDayOfYear(1).atStartOfDay(time.getZone());
            case MONTHS -> date.withDayOfMonth(1).atStartOfDay(time.getZone());
            case WEEKS -> date.with(DayOfWeek.MONDAY).atStartOfDay(time.getZone());
            case DAYS -> date.atStartOfDay(time.getZone());
            default -> time.truncatedTo(unit);
        };
    }
}
