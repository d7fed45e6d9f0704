package dev.larch.search.aggs.core;

import dev.larch.common.text.Scalars;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import org.jspecify.annotations.Nullable;

/** A unit of the calendar, whose length depends on the date and the time zone. */
public enum CalendarUnit {
    SECOND("s", ChronoUnit.SECONDS, 1),
    MINUTE("m", ChronoUnit.MINUTES, 1),
    HOUR("h", ChronoUnit.HOURS, 1),
    DAY("d", ChronoUnit.DAYS, 1),
    WEEK("w", ChronoUnit.WEEKS, 1),
    MONTH("M", ChronoUnit.MONTHS, 1),
    QUARTER("q", ChronoUnit.MONTHS, 3),
    YEAR("y", ChronoUnit.YEARS, 1);

    private final String letter;
    private final ChronoUnit unit;
    private final int count;

    CalendarUnit(String letter, ChronoUnit unit, int count) {
        this.letter = letter;
        this.unit = unit;
        this.count = count;
    }

    /** Reads a name such as {@code month} or {@code 1M}. */
    public static @Nullable CalendarUnit find(String text) {
        for (CalendarUnit candidate : values()) {
            if (text.equals(Scalars.nameOf(candidate)) || text.equals("1" + candidate.letter)) {
                return candidate;
            }
        }
        return null;
    }

    public String letter() {
        return letter;
    }

    public long averageMillis() {
        return unit.getDuration().toMillis() * count;
    }

    /** Whether it starts at midnight. */
    public boolean isWholeDays() {
        return unit.isDateBased();
    }

    /** For a unit of whole days, its first day around a date. */
    public LocalDate start(LocalDate date) {
        return switch (this) {
            case WEEK -> date.with(DayOfWeek.MONDAY);
            case MONTH -> date.withDayOfMonth(1);
            case QUARTER -> date.with(IsoFields.DAY_OF_QUARTER, 1);
            case YEAR -> date.withDayOfYear(1);
            default -> date;
        };
    }

    public LocalDate next(LocalDate start) {
        return start.plus(count, unit);
    }
}
