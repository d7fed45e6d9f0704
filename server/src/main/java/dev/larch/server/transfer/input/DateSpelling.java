package dev.larch.server.transfer.input;

import dev.larch.server.transfer.input.TableOptions.DateOrder;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads dates as people write them, and gives them in ISO 8601. */
final class DateSpelling {
    private static final int MAX_LENGTH = 50;
    private static final int FIRST_SHORT_YEAR = 1969;
    private static final String TIME =
            "(?:(?:T|,? +)(?<hour>\\d{1,2}):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?"
                    + "(?:[ \u202F]?(?<half>[AP])M)? ?(?<zone>Z|UTC|GMT|[-+]\\d\\d(?::?\\d\\d)?)?)?";
    private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?";
    private static final String DAY = "(?<day>\\d{1,2})";
    private static final String YEAR = "(?<year>\\d{4}|\\d\\d)";
    private static final String MONTH_NAME = "(?<month>[a-z]{3,9})\\.?";
    private static final Pattern EITHER_ORDER = form(DAY + "(?<mark>[-/])(?<month>\\d{1,2})\\k<mark>" + YEAR);
    private static final List<Pattern> FORMS = List.of(
            form("(?<year>\\d{4})(?<mark>[-/.])(?<month>\\d{1,2})\\k<mark>" + DAY),
            EITHER_ORDER,
            form(DAY + "\\. ?(?<month>\\d{1,2})\\. ?(?<year>\\d{4})"),
            form("(?<day>\\d\\d)\\.(?<month>\\d\\d)\\.(?<year>\\d\\d)"),
            form(WEEKDAY + DAY + "(?:st|nd|rd|th|\\.)?[- /]" + MONTH_NAME + ",?[- /]" + YEAR),
            form(WEEKDAY + MONTH_NAME + " " + DAY + "(?:st|nd|rd|th)?,? (?<year>\\d{4})"));

    private DateSpelling() {}

    private static Pattern form(String date) {
        return Pattern.compile(date + TIME, Pattern.CASE_INSENSITIVE);
    }

    /** Null if the text is no date in that order. */
    static @Nullable String parse(String text, DateOrder order) {
        for (int index = 0; index < FORMS.size() && text.length() <= MAX_LENGTH; index++) {
            Matcher date = FORMS.get(index).matcher(NumberSpelling.withAsciiDigits(text));
            if (date.matches()) {
                try {
                    return day(date, date.pattern() == EITHER_ORDER && order == DateOrder.MDY) + time(date);
                } catch (DateTimeException _) {
                    return null;
                }
            }
        }
        return null;
    }

    private static LocalDate day(Matcher date, boolean swapped) {
        int year = Integer.parseInt(date.group("year"));
        if (date.group("year").length() == 2) {
            year = FIRST_SHORT_YEAR + Math.floorMod(year - FIRST_SHORT_YEAR, 100);
        }
        int month = month(date.group("month"));
        int day = Integer.parseInt(date.group("day"));
        return swapped ? LocalDate.of(year, day, month) : LocalDate.of(year, month, day);
    }

    private static int month(String text) {
        for (Month month : Month.values()) {
            if (month.name().regionMatches(true, 0, text, 0, text.length())) {
                return month.getValue();
            }
        }
        return Character.isDigit(text.charAt(0)) ? Integer.parseInt(text) : 0;
    }

    private static String time(Matcher date) {
        if (date.group("hour") == null) {
            return "";
        }
        int hour = Integer.parseInt(date.group("hour"));
        if (date.group("half") != null) {
            hour = hour % 12 + (date.group("half").equalsIgnoreCase("P") ? 12 : 0);
        }
        LocalTime time = LocalTime.of(
                hour,
                Integer.parseInt(date.group("minute")),
                Integer.parseInt(Objects.toString(date.group("second"), "0")));
        String fraction = date.group("fraction") == null ? "" : "." + date.group("fraction");
        String zone = Objects.toString(date.group("zone"), "");
        String offset = zone.isEmpty()
                ? ""
                : Character.isLetter(zone.charAt(0)) ? "Z" : ZoneOffset.of(zone).getId();
        return "T" + DateTimeFormatter.ISO_LOCAL_TIME.format(time) + fraction + offset;
    }
}
