package dev.larch.common.unit;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** Durations as Elasticsearch writes them: {@code 30s}, {@code 5m}. "-1" is a negative duration and means "never". */
public final class Durations {
    public static final Duration NEVER = Duration.ofMillis(-1);

    /** Longer suffixes come before those they end with. */
    private static final List<Unit> PARSE_ORDER =
            List.of(Unit.NANOS, Unit.MICROS, Unit.MILLIS, Unit.SECONDS, Unit.MINUTES, Unit.HOURS, Unit.DAYS);

    private Durations() {}

    public static Duration parse(String text, String what) {
        String normal = text.strip().toLowerCase(Locale.ROOT);
        if (normal.equals("-1")) {
            return NEVER;
        }
        if (normal.equals("0")) {
            return Duration.ZERO;
        }
        for (Unit unit : PARSE_ORDER) {
            // An upper-case M means months in date math, so it is not taken for minutes.
            if (normal.endsWith(unit.suffix) && !text.strip().endsWith("M")) {
                String amount = normal.substring(0, normal.length() - unit.suffix.length());
                return of(amount.strip(), unit, text, what);
            }
        }
        throw LarchException.illegalArgument("failed to parse setting [" + what + "] with value [" + text
                + "] as a time value: unit is missing or unrecognized");
    }

    private static Duration of(String amount, Unit unit, String text, String what) {
        long count;
        try {
            count = Long.parseLong(amount);
        } catch (NumberFormatException failure) {
            String hint = amount.contains(".") ? ", fractional time values are not supported" : "";
            throw ErrorCode.ILLEGAL_ARGUMENT.error("failed to parse [" + text + "]" + hint, failure);
        }
        if (count < -1 || count > Long.MAX_VALUE / unit.nanos) {
            String problem = count < 0 ? "negative durations are not supported" : "it is longer than 292 years";
            throw LarchException.illegalArgument(
                    "failed to parse setting [" + what + "] with value [" + text + "] as a time value: " + problem);
        }
        return Duration.ofNanos(count * unit.nanos);
    }

    /** For people: the largest unit with one decimal, such as {@code 1.5m}. */
    public static String format(Duration duration) {
        if (duration.isNegative()) {
            return "-1";
        }
        long nanos = TimeUnit.NANOSECONDS.convert(duration);
        for (Unit unit : PARSE_ORDER.reversed()) {
            if (nanos >= unit.nanos) {
                return ByteSizes.withOneDecimal((double) nanos / unit.nanos, unit.suffix);
            }
        }
        return "0s";
    }

    /** A form that {@link #parse} reads back exactly: the largest unit that divides the duration. */
    public static String formatExact(Duration duration) {
        long nanos = duration.toNanos();
        for (Unit unit : PARSE_ORDER.reversed()) {
            if (nanos > 0 && nanos % unit.nanos == 0) {
                return nanos / unit.nanos + unit.suffix;
            }
        }
        return format(duration);
    }

    private enum Unit {
        NANOS("nanos", TimeUnit.NANOSECONDS),
        MICROS("micros", TimeUnit.MICROSECONDS),
        MILLIS("ms", TimeUnit.MILLISECONDS),
        SECONDS("s", TimeUnit.SECONDS),
        MINUTES("m", TimeUnit.MINUTES),
        HOURS("h", TimeUnit.HOURS),
        DAYS("d", TimeUnit.DAYS);

        private final String suffix;
        private final long nanos;

        Unit(String suffix, TimeUnit unit) {
            this.suffix = suffix;
            this.nanos = unit.toNanos(1);
        }
    }
}
