package dev.larch.script;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.util.Locale;

/**
 * The value of a date field as scripts see it. It passes for a {@code ZonedDateTime}, with two differences that
 * scripts written for Elasticsearch 7 rely on: the day of the week is a number, and its text always has milliseconds.
 */
public record ScriptDate(ZonedDateTime time) implements ScriptApi, Comparable<ScriptDate> {
    public static ScriptDate of(Instant instant) {
        return new ScriptDate(instant.atZone(ZoneOffset.UTC));
    }

    public long getMillis() {
        return time.toInstant().toEpochMilli();
    }

    public int getDayOfWeek() {
        return time.getDayOfWeek().getValue();
    }

    @Override
    public int compareTo(ScriptDate other) {
        return time.compareTo(other.time);
    }

    @Override
    public String toString() {
        return Text.FORMAT.format(time);
    }

    private static final class Text {
        static final DateTimeFormatter FORMAT = new DateTimeFormatterBuilder()
                .appendPattern("uuuu-MM-dd'T'HH:mm:ss")
                .appendFraction(ChronoField.NANO_OF_SECOND, 3, 9, true)
                .appendOffsetId()
                .toFormatter(Locale.ROOT);
    }
}
