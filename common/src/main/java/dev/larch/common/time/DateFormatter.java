package dev.larch.common.time;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes dates in a format as mappings spell it: built-in names and {@code java.time} patterns, joined by
 * {@code ||}. Parsing tries each in turn, and the first one prints. Immutable and thread-safe; building one from names
 * is cheap, from patterns less so.
 */
public final class DateFormatter {
    public static final String DEFAULT_PATTERN = "strict_date_optional_time||epoch_millis";
    public static final DateFormatter DEFAULT = of(DEFAULT_PATTERN);

    private final String pattern;
    private final Locale locale;
    private final ZoneId zone;
    private final List<DateSyntax> syntaxes;

    private DateFormatter(String pattern, Locale locale, ZoneId zone, List<DateSyntax> syntaxes) {
        this.pattern = pattern;
        this.locale = locale;
        this.zone = zone;
        this.syntaxes = syntaxes;
    }

    /** A formatter in UTC and the root locale; an unknown format is a 400. */
    public static DateFormatter of(String pattern) {
        return new DateFormatter(pattern, Locale.ROOT, ZoneOffset.UTC, compile(pattern, Locale.ROOT));
    }

    private static List<DateSyntax> compile(String pattern, Locale locale) {
        if (pattern.isEmpty()) {
            throw LarchException.illegalArgument("No date pattern provided");
        }
        List<DateSyntax> syntaxes = new ArrayList<>();
        // A leading 8 is how 6.8 asks for java.time patterns.
        int start = pattern.startsWith("8") ? 1 : 0;
        while (start <= pattern.length()) {
            int separator = pattern.indexOf("||", start);
            int end = separator < 0 ? pattern.length() : separator;
            syntaxes.add(syntax(pattern.substring(start, end), locale));
            start = end + 2;
        }
        return List.copyOf(syntaxes);
    }

    private static DateSyntax syntax(String format, Locale locale) {
        if (format.isBlank()) {
            throw LarchException.illegalArgument("Cannot have empty element in multi date format pattern");
        }
        DateSyntax named = NamedFormats.find(format);
        if (named == null) {
            named = NamedFormats.find(NamedFormats.snakeCase(format));
        }
        try {
            return named == null ? new PatternSyntax(format, locale) : named;
        } catch (IllegalArgumentException failure) {
            throw ErrorCode.ILLEGAL_ARGUMENT.error(
                    "Invalid format: [" + format + "]: " + failure.getMessage(), failure);
        }
    }

    /** The zone in which dates are printed, and in which those that name no zone are read. */
    public DateFormatter withZone(ZoneId other) {
        return other.equals(zone) ? this : new DateFormatter(pattern, locale, other, syntaxes);
    }

    public DateFormatter withLocale(Locale other) {
        return other.equals(locale) ? this : new DateFormatter(pattern, other, zone, compile(pattern, other));
    }

    public String pattern() {
        return pattern;
    }

    public Locale locale() {
        return locale;
    }

    public ZoneId zone() {
        return zone;
    }

    /** Whether a whole number of five digits or more is sure to be read as milliseconds, so that it need not be text. */
    public boolean readsNumbersAsMillis() {
        return pattern.equals(DEFAULT_PATTERN) || syntaxes.getFirst() == EpochSyntax.MILLIS;
    }

    public long parseMillis(String text) {
        return toMillis(parse(text));
    }

    public Instant parse(String text) {
        return parse(text, false);
    }

    /** With {@code roundUp}, missing parts of the time take their highest value: a day ends at 23:59:59.999999999. */
    public Instant parse(String text, boolean roundUp) {
        Instant instant = tryParse(text, roundUp);
        if (instant != null) {
            return instant;
        }
        if (text.isEmpty()) {
            throw LarchException.illegalArgument("cannot parse empty date");
        }
        throw ErrorCode.ILLEGAL_ARGUMENT.error(
                "failed to parse date field [" + text + "] with format [" + pattern + "]",
                ErrorCode.DATE_TIME_PARSE.error("Failed to parse with all enclosed parsers"));
    }

    /** Returns null for a text that is no date, at little cost: date detection asks this of every new string. */
    public @Nullable Instant tryParse(String text) {
        return tryParse(text, false);
    }

    private @Nullable Instant tryParse(String text, boolean roundUp) {
        for (DateSyntax syntax : syntaxes) {
            Instant instant = attempt(syntax, text, roundUp);
            if (instant != null) {
                return instant;
            }
        }
        return null;
    }

    private @Nullable Instant attempt(DateSyntax syntax, String text, boolean roundUp) {
        try {
            return text.isEmpty() ? null : syntax.parse(text, zone, roundUp);
        } catch (DateTimeException | ArithmeticException _) {
            return null;
        }
    }

    public String format(long millis) {
        return format(Instant.ofEpochMilli(millis));
    }

    public String format(Instant instant) {
        return syntaxes.getFirst().format(instant, zone);
    }

    /** Milliseconds since 1970, rounded down; an instant beyond the range of a long is a 400. */
    public static long toMillis(Instant instant) {
        try {
            return instant.toEpochMilli();
        } catch (ArithmeticException _) {
            throw LarchException.illegalArgument("date [" + instant + "] is out of range");
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DateFormatter that
                && pattern.equals(that.pattern)
                && locale.equals(that.locale)
                && zone.equals(that.zone);
    }

    @Override
    public int hashCode() {
        return Objects.hash(pattern, locale, zone);
    }

    @Override
    public String toString() {
        return pattern;
    }
}
