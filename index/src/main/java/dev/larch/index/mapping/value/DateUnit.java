package dev.larch.index.mapping.value;

import java.time.Duration;
import java.time.Instant;

/** What the raw values of a field of dates count since 1970. */
public enum DateUnit {
    MILLIS,
    NANOS;

    private static final long NANOS_PER_MILLI = 1_000_000;

    public long toMillis(long raw) {
        return this == NANOS ? Math.floorDiv(raw, NANOS_PER_MILLI) : raw;
    }

    /** Fails for a date that nanoseconds cannot express. */
    public long toNanos(long raw) {
        return this == NANOS ? raw : ValueFormat.Dates.toNanos(toInstant(raw));
    }

    public Instant toInstant(long raw) {
        return this == NANOS ? Instant.ofEpochSecond(0, raw) : Instant.ofEpochMilli(raw);
    }

    /** A length of time in this unit. */
    public long count(Duration duration) {
        return this == NANOS ? duration.toNanos() : duration.toMillis();
    }
}
