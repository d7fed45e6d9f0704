package dev.larch.search.aggs.histogram;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonNumber;
import dev.larch.common.unit.Durations;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.CalendarUnit;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Buckets of time in a zone, keyed by the instant they start.
 *
 * @param unit the unit of the calendar, or null for buckets of {@code fixedMillis}
 * @param offset moves every boundary by so many milliseconds
 */
public record DateRounding(@Nullable CalendarUnit unit, long fixedMillis, ZoneId zone, long offset)
        implements Rounding {
    /** Instants are held this far inside a long, so that moving them by an interval or offset cannot overflow. */
    private static final long MAX_MILLIS = 1L << 62;

    public static DateRounding of(CalendarUnit unit, ZoneId zone) {
        return new DateRounding(unit, unit.averageMillis(), zone, 0);
    }

    /** Reads {@code calendar_interval}, {@code fixed_interval} or the older {@code interval}, and {@code offset}. */
    public static DateRounding parse(AggregationOptions options, ZoneId zone) {
        JsonFields fields = options.fields();
        List<String> given = Stream.of("calendar_interval", "fixed_interval", "interval")
                .filter(key -> fields.get(key) != null)
                .toList();
        if (given.isEmpty()) {
            throw LarchException.illegalArgument("Invalid interval specified, must be non-null and non-empty");
        }
        String key = given.getFirst();
        options.require(
                given.size() == 1,
                key,
                "Cannot use [" + key + "] with [" + given.getLast() + "] configuration option.");
        if (key.equals("interval")) {
            RequestScope.warn(
                    "[interval] on [date_histogram] is deprecated, use [fixed_interval] or [calendar_interval] in the future.");
        }
        Json interval = fields.required(key);
        CalendarUnit unit = key.equals("fixed_interval") ? null : CalendarUnit.find(interval.asString(key));
        options.require(
                unit != null || !key.equals("calendar_interval"),
                key,
                "The supplied interval [" + interval.asString(key) + "] could not be parsed as a calendar interval.");
        long millis = unit == null ? millis(options, key, interval) : unit.averageMillis();
        options.require(millis > 0, key, "Zero or negative time interval not supported");
        Json offset = fields.get("offset");
        return new DateRounding(unit, millis, zone, offset == null ? 0 : millis(options, "offset", offset));
    }

    private static long millis(AggregationOptions options, String key, Json duration) {
        if (duration instanceof JsonNumber) {
            return Math.clamp(duration.asLong(key), -MAX_MILLIS / 4, MAX_MILLIS / 4);
        }
        String text = duration.asString(key);
        boolean negative = text.startsWith("-");
        try {
            long millis = Durations.parse(negative || text.startsWith("+") ? text.substring(1) : text, key)
                    .toMillis();
            return negative ? -millis : millis;
        } catch (LarchException failure) {
            throw options.invalid(key, failure.reason());
        }
    }

    @Override
    public long round(long millis) {
        return roundUnshifted(Math.clamp(millis, -MAX_MILLIS, MAX_MILLIS) - offset) + offset;
    }

    /** The bucket that would hold the instant if there were no offset, which is how bounds are read. */
    long roundBound(long millis) {
        return roundUnshifted(Math.clamp(millis, -MAX_MILLIS, MAX_MILLIS)) + offset;
    }

    @Override
    public long next(long key) {
        long start = key - offset;
        if (unit != null && unit.isWholeDays()) {
            return midnight(unit.next(unit.start(localDate(start)))) + offset;
        }
        long later = start;
        for (long probe = start + fixedMillis; later <= start; probe += fixedMillis) {
            later = roundUnshifted(probe);
        }
        // A change of the zone's offset can bring a boundary closer than one interval.
        for (long before = roundUnshifted(later - 1); before > start; before = roundUnshifted(later - 1)) {
            later = before;
        }
        return later + offset;
    }

    @Override
    public long start(long key) {
        return key;
    }

    @Override
    public Long shown(long key) {
        return key;
    }

    private long roundUnshifted(long millis) {
        if (unit != null && unit.isWholeDays()) {
            return midnight(unit.start(localDate(millis)));
        }
        if (zone instanceof ZoneOffset fixed) {
            return floor(millis, fixed);
        }
        return lastBoundary(millis, zone.getRules());
    }

    /** The last instant at which the local time was a multiple of the interval, or jumped over one. */
    private long lastBoundary(long millis, ZoneRules rules) {
        long probe = millis;
        while (true) {
            Instant instant = Instant.ofEpochMilli(probe);
            ZoneOffset current = rules.getOffset(instant);
            long boundary = floor(probe, current);
            ZoneOffsetTransition change = rules.previousTransition(instant.plusMillis(1));
            long changedAt =
                    change == null ? Long.MIN_VALUE : change.getInstant().toEpochMilli();
            if (change == null || boundary >= changedAt) {
                return boundary;
            }
            if (change.isGap() && boundary >= changedAt - change.getDuration().toMillis()) {
                return changedAt;
            }
            probe = changedAt - 1;
        }
    }

    private long floor(long millis, ZoneOffset zoneOffset) {
        return millis - Math.floorMod(millis + zoneOffset.getTotalSeconds() * 1000L, fixedMillis);
    }

    private LocalDate localDate(long millis) {
        return LocalDate.ofInstant(Instant.ofEpochMilli(millis), zone);
    }

    private long midnight(LocalDate date) {
        return date.atStartOfDay(zone).toInstant().toEpochMilli();
    }
}
