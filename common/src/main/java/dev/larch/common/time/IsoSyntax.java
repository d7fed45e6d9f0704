package dev.larch.common.time;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.IsoFields;
import java.time.temporal.WeekFields;
import org.jspecify.annotations.Nullable;

/**
 * The named ISO 8601 formats, read and written by hand because dates are on the indexing path.
 *
 * <p>A layout has one letter a part: {@code y M d} for the date, {@code D} the day of the year, {@code x w e} the week
 * date, {@code H m s} the time and {@code Z} the zone. {@code f} is a fraction, {@code g} an optional one; both print
 * three digits, and their capitals up to nine. The text may end at {@code |}, and at {@code ?} go on with a zone or
 * end. Anything else stands for itself.
 *
 * @param strict whether every number must have its full count of digits
 */
record IsoSyntax(String layout, boolean strict) implements DateSyntax {
    private static final int NO_MATCH = -1;
    private static final int FRACTION_DIGITS = 9;

    @Override
    public @Nullable Instant parse(String text, ZoneId zone, boolean roundUp) {
        DateParts parts = new DateParts();
        int position = 0;
        for (int index = 0; index < layout.length() && position != NO_MATCH; index++) {
            char symbol = layout.charAt(index);
            if (symbol == '|' || symbol == '?') {
                if (position == text.length()) {
                    break;
                }
                if (symbol == '?' && startsZone(text.charAt(position))) {
                    position = readZone(text, position, parts);
                    break;
                }
            } else {
                position = read(symbol, text, position, parts);
            }
        }
        return position == text.length() ? parts.toInstant(WeekFields.ISO, zone, roundUp) : null;
    }

    private int read(char symbol, String text, int position, DateParts parts) {
        return switch (symbol) {
            case 'y', 'x', 'M', 'd', 'D', 'w', 'e', 'H', 'm', 's' -> readNumber(symbol, text, position, parts);
            case 'f', 'F' -> readFraction(text, position, parts);
            case 'g', 'G' -> startsFraction(text, position) ? readFraction(text, position, parts) : position;
            case 'Z' -> readZone(text, position, parts);
            default -> position < text.length() && text.charAt(position) == symbol ? position + 1 : NO_MATCH;
        };
    }

    private int readNumber(char symbol, String text, int start, DateParts parts) {
        int width = width(symbol);
        boolean isYear = width == 4;
        boolean signed = isYear && start < text.length() && (text.charAt(start) == '-' || text.charAt(start) == '+');
        int first = signed ? start + 1 : start;
        int most = width;
        if (isYear && layout.indexOf('-') >= 0 && (signed || !strict)) {
            most = signed ? 9 : 5;
        }
        int value = 0;
        int position = first;
        while (position < text.length() && position - first < most && isDigit(text.charAt(position))) {
            value = value * 10 + text.charAt(position++) - '0';
        }
        if (position - first < (strict ? width : 1)) {
            return NO_MATCH;
        }
        store(symbol, signed && text.charAt(start) == '-' ? -value : value, parts);
        return position;
    }

    private static void store(char symbol, int value, DateParts parts) {
        switch (symbol) {
            case 'y' -> parts.year = value;
            case 'x' -> parts.weekYear = value;
            case 'M' -> parts.month = value;
            case 'd' -> parts.day = value;
            case 'D' -> parts.dayOfYear = value;
            case 'w' -> parts.week = value;
            case 'e' -> parts.dayOfWeek = value;
            case 'H' -> parts.hour = value;
            case 'm' -> parts.minute = value;
            default -> parts.second = value;
        }
    }

    private static int width(char symbol) {
        return switch (symbol) {
            case 'y', 'x' -> 4;
            case 'D' -> 3;
            case 'e' -> 1;
            default -> 2;
        };
    }

    private static int readFraction(String text, int start, DateParts parts) {
        if (!startsFraction(text, start)) {
            return NO_MATCH;
        }
        int position = start + 1;
        int nano = 0;
        for (int digit = 0; digit < FRACTION_DIGITS; digit++) {
            boolean present = position < text.length() && isDigit(text.charAt(position));
            nano = nano * 10 + (present ? text.charAt(position++) - '0' : 0);
        }
        parts.nano = nano;
        return position == start + 1 ? NO_MATCH : position;
    }

    private static int readZone(String text, int position, DateParts parts) {
        if (position == text.length() - 1 && text.charAt(position) == 'Z') {
            parts.zone = ZoneOffset.UTC;
            return text.length();
        }
        try {
            parts.zone = ZoneId.of(text.substring(position));
            return text.length();
        } catch (DateTimeException _) {
            return NO_MATCH;
        }
    }

    private static boolean startsFraction(String text, int position) {
        return position < text.length() && (text.charAt(position) == '.' || text.charAt(position) == ',');
    }

    private static boolean startsZone(char character) {
        return character == '+' || character == '-' || (character >= 'A' && character <= 'Z');
    }

    private static boolean isDigit(char character) {
        return character >= '0' && character <= '9';
    }

    @Override
    public String format(Instant instant, ZoneId zone) {
        ZoneOffset offset =
                zone instanceof ZoneOffset fixed ? fixed : zone.getRules().getOffset(instant);
        LocalDateTime time = LocalDateTime.ofEpochSecond(instant.getEpochSecond(), instant.getNano(), offset);
        StringBuilder text = new StringBuilder(35);
        for (int index = 0; index < layout.length(); index++) {
            char symbol = layout.charAt(index);
            switch (symbol) {
                case 'y' -> appendYear(text, time.getYear());
                case 'x' -> appendYear(text, time.get(IsoFields.WEEK_BASED_YEAR));
                case 'M' -> appendPadded(text, time.getMonthValue(), 2);
                case 'd' -> appendPadded(text, time.getDayOfMonth(), 2);
                case 'D' -> appendPadded(text, time.getDayOfYear(), 3);
                case 'w' -> appendPadded(text, time.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR), 2);
                case 'e' -> text.append(time.getDayOfWeek().getValue());
                case 'H' -> appendPadded(text, time.getHour(), 2);
                case 'm' -> appendPadded(text, time.getMinute(), 2);
                case 's' -> appendPadded(text, time.getSecond(), 2);
                case 'f', 'g' -> appendPadded(text.append('.'), time.getNano() / 1_000_000, 3);
                case 'F', 'G' -> appendNanos(text, time.getNano());
                case 'Z' -> text.append(offset.getId());
                case '|', '?' -> {}
                default -> text.append(symbol);
            }
        }
        return text.toString();
    }

    private static void appendYear(StringBuilder text, int year) {
        if (year < 0 || year > 9999) {
            text.append(year < 0 ? '-' : '+');
        }
        appendPadded(text, Math.abs(year), 4);
    }

    private static void appendNanos(StringBuilder text, int nano) {
        int digits = FRACTION_DIGITS;
        int value = nano;
        while (digits > 3 && value % 10 == 0) {
            value /= 10;
            digits--;
        }
        appendPadded(text.append('.'), value, digits);
    }

    private static void appendPadded(StringBuilder text, int value, int width) {
        int limit = 10;
        for (int digits = 1; digits < width; digits++) {
            if (value < limit) {
                text.append('0');
            }
            limit *= 10;
        }
        text.append(value);
    }
}
