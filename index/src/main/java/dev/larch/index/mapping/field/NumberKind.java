package dev.larch.index.mapping.field;

import dev.larch.common.error.LarchException;
import dev.larch.common.text.Scalars;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import org.apache.lucene.util.NumericUtils;
import tools.jackson.core.JsonToken;

/** The numeric types, and how each reads a value and maps it to a long in the same order. */
public enum NumberKind {
    BYTE("a byte", Byte.MIN_VALUE, Byte.MAX_VALUE),
    SHORT("a short", Short.MIN_VALUE, Short.MAX_VALUE),
    INTEGER("an integer", Integer.MIN_VALUE, Integer.MAX_VALUE),
    LONG("a long", Long.MIN_VALUE, Long.MAX_VALUE),
    HALF_FLOAT("a half_float", Integer.MIN_VALUE, Integer.MAX_VALUE),
    FLOAT("a float", Integer.MIN_VALUE, Integer.MAX_VALUE),
    DOUBLE("a double", Long.MIN_VALUE, Long.MAX_VALUE);

    private static final int MAX_DIGITS = 1000;

    private final String description;
    private final long lowestRaw;
    private final long highestRaw;

    NumberKind(String description, long lowestRaw, long highestRaw) {
        this.description = description;
        this.lowestRaw = lowestRaw;
        this.highestRaw = highestRaw;
    }

    public boolean isWhole() {
        return compareTo(LONG) <= 0;
    }

    int width() {
        return highestRaw == Long.MAX_VALUE ? Long.BYTES : Integer.BYTES;
    }

    /** The raw form of a document's value. Without {@code coerce}, strings and dropped fractions are refused. */
    long read(SourceValue value, boolean coerce) {
        if (value.isLong()) {
            return isWhole() ? inRange(value.longValue()) : fromFraction((double) value.longValue());
        }
        if (value.token().isBoolean()) {
            throw LarchException.illegalArgument("expected " + description + " but found a boolean");
        }
        if (!coerce && value.token() == JsonToken.VALUE_STRING) {
            throw LarchException.illegalArgument(
                    name().charAt(0) + Scalars.nameOf(this).substring(1) + " value passed as String");
        }
        return parse(value.text(), coerce);
    }

    long parse(String text, boolean dropFraction) {
        if (!isWhole()) {
            return fromFraction(this == DOUBLE ? Double.parseDouble(text) : Float.parseFloat(text));
        }
        BigDecimal number = decimal(text);
        if (!dropFraction && number.stripTrailingZeros().scale() > 0) {
            throw LarchException.illegalArgument("Value [" + text + "] has a decimal part");
        }
        return whole(number, RoundingMode.DOWN, text);
    }

    private long fromFraction(double value) {
        double rounded = round(value);
        if (!Double.isFinite(rounded)) {
            throw LarchException.illegalArgument(
                    "[" + Scalars.nameOf(this) + "] supports only finite values, but got [" + rounded + "]");
        }
        return this == DOUBLE
                ? NumericUtils.doubleToSortableLong(rounded)
                : NumericUtils.floatToSortableInt((float) rounded);
    }

    private double round(double value) {
        return switch (this) {
            case HALF_FLOAT -> Float.float16ToFloat(Float.floatToFloat16((float) value));
            case FLOAT -> (float) value;
            default -> value;
        };
    }

    /** The raw values within the bounds. A fraction in a bound on whole numbers moves it inwards. */
    LongEncodedFieldType.RawRange range(RangeBounds bounds) {
        long first = bounds.from() == null ? lowestRaw : bound(bounds.from(), bounds.includeFrom(), true);
        long last = bounds.to() == null ? highestRaw : bound(bounds.to(), bounds.includeTo(), false);
        return between(
                first, bounds.from() == null || bounds.includeFrom(), last, bounds.to() == null || bounds.includeTo());
    }

    static LongEncodedFieldType.RawRange between(long first, boolean includeFirst, long last, boolean includeLast) {
        if ((!includeFirst && first == Long.MAX_VALUE) || (!includeLast && last == Long.MIN_VALUE)) {
            return LongEncodedFieldType.RawRange.EMPTY;
        }
        return new LongEncodedFieldType.RawRange(includeFirst ? first : first + 1, includeLast ? last : last - 1);
    }

    private long bound(Object value, boolean inclusive, boolean lower) {
        if (isWhole() && (value instanceof Long || value instanceof Integer)) {
            return inRange(((Number) value).longValue());
        }
        String text = FieldType.text(value);
        if (!isWhole()) {
            return parse(text, true);
        }
        return whole(decimal(text), lower == inclusive ? RoundingMode.CEILING : RoundingMode.FLOOR, text);
    }

    private static BigDecimal decimal(String text) {
        try {
            if (text.length() <= MAX_DIGITS) {
                BigDecimal number = new BigDecimal(text.trim());
                // A huge exponent would make rounding take for ever.
                if (Math.abs((long) number.scale()) <= MAX_DIGITS) {
                    return number;
                }
            }
        } catch (NumberFormatException _) {
            throw notANumber(text);
        }
        throw notANumber(text);
    }

    private static NumberFormatException notANumber(String text) {
        return new NumberFormatException("For input string: \"" + text + "\"");
    }

    private long whole(BigDecimal number, RoundingMode rounding, String text) {
        BigInteger whole = number.setScale(0, rounding).toBigInteger();
        if (whole.bitLength() >= Long.SIZE) {
            throw outOfRange(text);
        }
        return inRange(whole.longValue());
    }

    private long inRange(long value) {
        if (value < lowestRaw || value > highestRaw) {
            throw outOfRange(value);
        }
        return value;
    }

    private LarchException outOfRange(Object value) {
        return LarchException.illegalArgument("Value [" + value + "] is out of range for " + description);
    }

    /** For a type with fractions: the raw value of the infinity with the given sign. */
    long infinity(int sign) {
        return this == DOUBLE
                ? NumericUtils.doubleToSortableLong(sign * Double.POSITIVE_INFINITY)
                : NumericUtils.floatToSortableInt(sign * Float.POSITIVE_INFINITY);
    }

    public double toDouble(long raw) {
        return switch (this) {
            case DOUBLE -> NumericUtils.sortableLongToDouble(raw);
            case FLOAT, HALF_FLOAT -> NumericUtils.sortableIntToFloat((int) raw);
            default -> (double) raw;
        };
    }

    /** A Long, Integer, Float or Double. */
    Number toNumber(long raw) {
        return switch (this) {
            case DOUBLE -> (Number) toDouble(raw);
            case FLOAT, HALF_FLOAT -> (Number) (float) toDouble(raw);
            case LONG -> (Number) raw;
            default -> (Number) (int) raw;
        };
    }
}
