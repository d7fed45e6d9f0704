package dev.larch.index.mapping;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** Reads the lifetime of a document, as {@code _ttl} gives it. */
public final class TimeToLive {
    private static final long DAYS_PER_WEEK = 7;

    private TimeToLive() {}

    /** Takes the usual time units, weeks, fractions such as "1.5h", and milliseconds as a bare number. */
    public static Duration parse(String given) {
        String text = given.trim().toLowerCase(Locale.ROOT);
        int end = text.length();
        while (end > 0 && Character.isLetter(text.charAt(end - 1))) {
            end--;
        }
        long unit = switch (text.substring(end)) {
            case "", "ms" -> 1;
            case "s" -> TimeUnit.SECONDS.toMillis(1);
            case "m" -> TimeUnit.MINUTES.toMillis(1);
            case "h" -> TimeUnit.HOURS.toMillis(1);
            case "d" -> TimeUnit.DAYS.toMillis(1);
            case "w" -> TimeUnit.DAYS.toMillis(DAYS_PER_WEEK);
            default -> throw malformed(given);
        };
        try {
            double millis = Double.parseDouble(text.substring(0, end)) * unit;
            if (!(Math.abs(millis) < 0x1p53)) {
                throw malformed(given);
            }
            return Duration.ofMillis(Math.round(millis));
        } catch (NumberFormatException _) {
            throw malformed(given);
        }
    }

    private static LarchException malformed(String text) {
        return ErrorCode.PARSE.error("Failed to parse [_ttl] with value [" + text + "] as a time value");
    }
}
