package dev.larch.common.time;

import dev.larch.common.error.LarchException;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Objects;

/** Reads time zones from requests. */
public final class TimeZones {
    private TimeZones() {}

    /** Takes an offset such as {@code +01:00} or a region such as {@code Europe/Paris}; anything else is a 400. */
    public static ZoneId parse(String text) {
        if (text.equals("UTC") || text.equals("Z")) {
            return ZoneOffset.UTC;
        }
        try {
            return ZoneId.of(text, ZoneId.SHORT_IDS);
        } catch (DateTimeException failure) {
            throw LarchException.illegalArgument(Objects.requireNonNullElse(failure.getMessage(), text));
        }
    }
}
