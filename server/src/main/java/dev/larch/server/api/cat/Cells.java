package dev.larch.server.api.cat;

import dev.larch.common.time.DateFormatter;
import dev.larch.common.unit.ByteSizes;
import dev.larch.common.unit.Durations;
import dev.larch.server.rest.Request;
import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The values of a table's cells, and how they print and sort. A cell holds null, a string, a boolean, a number, a
 * duration, or one of the records here.
 */
public final class Cells {
    private final long bytesPerUnit;
    private final long nanosPerUnit;

    /** A size. */
    record Bytes(long count) {}

    /** A number with a text of its own, such as a percentage. */
    record Shown(double number, String text) {}

    /** Sizes and durations print in the units that {@code bytes} and {@code time} name, or else in words. */
    Cells(Request request) {
        this.bytesPerUnit = request.get(CatParameters.BYTE_UNIT);
        this.nanosPerUnit = request.get(CatParameters.TIME_UNIT).toNanos();
    }

    /** The cell for a size. */
    public static Object bytes(long count) {
        return new Bytes(count);
    }

    static Shown decimal(String format, double number) {
        return new Shown(number, String.format(Locale.ROOT, format, number));
    }

    static String clockTime(long millis) {
        return DateFormatter.of("hour_minute_second").format(millis);
    }

    @Nullable
    String text(@Nullable Object cell) {
        return switch (cell) {
            case null -> null;
            case Bytes(long count) ->
                bytesPerUnit == 0 ? ByteSizes.format(count) : String.valueOf(count / bytesPerUnit);
            case Duration time ->
                nanosPerUnit == 0 ? Durations.format(time) : String.valueOf(time.toNanos() / nanosPerUnit);
            case Shown shown -> shown.text;
            default -> cell.toString();
        };
    }

    /** Null for a cell that is no amount. */
    static @Nullable Double amount(@Nullable Object cell) {
        return switch (cell) {
            case Bytes(long count) -> (double) count;
            case Duration time -> (double) time.toNanos();
            case Shown shown -> shown.number;
            case Number number -> number.doubleValue();
            case null, default -> null;
        };
    }

    /** Empty cells come first, then amounts, then text. */
    static int compare(@Nullable Object left, @Nullable Object right) {
        if (left == null || right == null) {
            return Boolean.compare(left != null, right != null);
        }
        Double first = amount(left);
        Double second = amount(right);
        if (first == null && second == null) {
            return left.toString().compareTo(right.toString());
        }
        return first == null || second == null
                ? Boolean.compare(first == null, second == null)
                : first.compareTo(second);
    }
}
