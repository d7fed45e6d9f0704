package dev.larch.index.mapping.value;

import dev.larch.common.error.LarchException;
import dev.larch.common.text.Scalars;
import dev.larch.common.time.DateFormatter;
import dev.larch.common.time.DateMath;
import dev.larch.index.geo.GeoPoint;
import java.nio.charset.StandardCharsets;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.text.ParsePosition;
import java.time.Instant;
import java.util.Base64;
import java.util.Locale;
import org.apache.lucene.util.BytesRef;

/** How per-document values are shown to users, and read back from them. Every format can be sent between nodes. */
public sealed interface ValueFormat {
    ValueFormat RAW = new Raw();
    ValueFormat BOOLEAN = new Flags();
    ValueFormat IP = new Addresses();
    ValueFormat BINARY = new Encoded();
    ValueFormat GEO_POINT = new Points();

    default Object format(long value) {
        throw unsupported("whole numbers");
    }

    default Object format(double value) {
        return format((long) value);
    }

    default Object format(BytesRef value) {
        throw unsupported("text");
    }

    /** {@code roundUp} and {@code nowMillis} matter to dates, which may use date math. */
    default long parseLong(String text, boolean roundUp, long nowMillis) {
        throw unsupported("numbers");
    }

    default double parseDouble(String text, boolean roundUp, long nowMillis) {
        return (double) parseLong(text, roundUp, nowMillis);
    }

    default BytesRef parseBytes(String text) {
        throw unsupported("text");
    }

    /** Whether values show as they are, so that a reply needs no {@code _as_string} beside them. */
    default boolean isRaw() {
        return this instanceof Raw;
    }

    private LarchException unsupported(String what) {
        return LarchException.illegalArgument("the format of this field does not apply to " + what);
    }

    /** Numbers as numbers, and bytes as UTF-8. */
    record Raw() implements ValueFormat {
        @Override
        public Object format(long value) {
            return value;
        }

        @Override
        public Object format(double value) {
            return value;
        }

        @Override
        public Object format(BytesRef value) {
            return new String(value.bytes, value.offset, value.length, StandardCharsets.UTF_8);
        }

        @Override
        public long parseLong(String text, boolean roundUp, long nowMillis) {
            return whole(Scalars.parseNumber(text, "value"), roundUp);
        }

        @Override
        public double parseDouble(String text, boolean roundUp, long nowMillis) {
            return Double.parseDouble(text);
        }

        @Override
        public BytesRef parseBytes(String text) {
            return new BytesRef(text);
        }
    }

    private static long whole(Number number, boolean roundUp) {
        if (number instanceof Long value) {
            return value;
        }
        return (long) (roundUp ? Math.ceil(number.doubleValue()) : Math.floor(number.doubleValue()));
    }

    /** Numbers in a {@link DecimalFormat} pattern. */
    record Decimal(String pattern) implements ValueFormat {
        public Decimal {
            compile(pattern);
        }

        private static DecimalFormat compile(String pattern) {
            return new DecimalFormat(pattern, DecimalFormatSymbols.getInstance(Locale.ROOT));
        }

        @Override
        public Object format(long value) {
            return compile(pattern).format(value);
        }

        @Override
        public Object format(double value) {
            return Double.isNaN(value) ? "NaN" : compile(pattern).format(value);
        }

        @Override
        public long parseLong(String text, boolean roundUp, long nowMillis) {
            return whole(parse(text), roundUp);
        }

        @Override
        public double parseDouble(String text, boolean roundUp, long nowMillis) {
            return parse(text).doubleValue();
        }

        private Number parse(String text) {
            Number number = compile(pattern).parse(text, new ParsePosition(0));
            if (number == null) {
                throw LarchException.illegalArgument(
                        "Cannot parse the value [" + text + "] using the pattern [" + pattern + "]");
            }
            return number;
        }
    }

    /** Instants since 1970, in nanoseconds if {@code nanos} and else in milliseconds. */
    record Dates(DateFormatter formatter, boolean nanos) implements ValueFormat {
        public static Dates of(DateFormatter formatter, boolean nanos) {
            return new Dates(formatter, nanos);
        }

        /** The same format for values in milliseconds, which is how aggregations see every date. */
        public Dates inMillis() {
            return new Dates(formatter, false);
        }

        @Override
        public Object format(long value) {
            return formatter.format(nanos ? Instant.ofEpochSecond(0, value) : Instant.ofEpochMilli(value));
        }

        @Override
        public long parseLong(String text, boolean roundUp, long nowMillis) {
            Instant instant = DateMath.parse(text, formatter, nowMillis, roundUp, formatter.zone());
            return nanos ? toNanos(instant) : DateFormatter.toMillis(instant);
        }

        public static long toNanos(Instant instant) {
            if (instant.getEpochSecond() < 0) {
                throw LarchException.illegalArgument("date[" + instant
                        + "] is before the epoch in 1970 and cannot be stored in nanosecond resolution");
            }
            if (instant.isAfter(Instant.ofEpochSecond(0, Long.MAX_VALUE))) {
                throw LarchException.illegalArgument("date[" + instant
                        + "] is after 2262-04-11T23:47:16.854775807 and cannot be stored in nanosecond resolution");
            }
            return instant.getEpochSecond() * 1_000_000_000 + instant.getNano();
        }
    }

    /** Booleans, held as 0 and 1. */
    record Flags() implements ValueFormat {
        @Override
        public Object format(long value) {
            return value != 0;
        }

        @Override
        public long parseLong(String text, boolean roundUp, long nowMillis) {
            return switch (text) {
                case "true" -> 1;
                case "false" -> 0;
                default ->
                    throw LarchException.illegalArgument(
                            "Cannot parse boolean [" + text + "], expected either [true] or [false]");
            };
        }
    }

    /** IP addresses. */
    record Addresses() implements ValueFormat {
        @Override
        public Object format(BytesRef value) {
            return IpAddresses.format(value.bytes, value.offset);
        }

        @Override
        public BytesRef parseBytes(String text) {
            return new BytesRef(IpAddresses.parse(text));
        }
    }

    /** Bytes as base64. */
    record Encoded() implements ValueFormat {
        @Override
        public Object format(BytesRef value) {
            return Base64.getEncoder().withoutPadding().encodeToString(BytesRef.deepCopyOf(value).bytes);
        }

        @Override
        public BytesRef parseBytes(String text) {
            return new BytesRef(Base64.getDecoder().decode(text));
        }
    }

    /** Encoded geo points as "lat, lon". */
    record Points() implements ValueFormat {
        @Override
        public Object format(long value) {
            return GeoPoint.decode(value).toString();
        }
    }
}
