package dev.larch.search.aggs.histogram;

import dev.larch.search.aggs.core.CalendarUnit;

/** The units that {@code auto_date_histogram} chooses from, each with the multiples of it that a bucket may span. */
public enum AutoInterval {
    SECOND(CalendarUnit.SECOND, 1, 5, 10, 30),
    MINUTE(CalendarUnit.MINUTE, 1, 5, 10, 30),
    HOUR(CalendarUnit.HOUR, 1, 3, 12),
    DAY(CalendarUnit.DAY, 1, 7),
    MONTH(CalendarUnit.MONTH, 1, 3),
    YEAR(CalendarUnit.YEAR, 1, 5, 10, 20, 50, 100);

    private final CalendarUnit unit;

    @SuppressWarnings("ImmutableEnumChecker")
    private final int[] multiples;

    AutoInterval(CalendarUnit unit, int... multiples) {
        this.unit = unit;
        this.multiples = multiples;
    }

    CalendarUnit unit() {
        return unit;
    }

    AutoInterval coarser() {
        return values()[ordinal() + 1];
    }

    /** Whether so many units are too many for the target even at the highest multiple, and a coarser unit exists. */
    boolean overflows(double units, int target) {
        return this != YEAR && units > (double) target * multiples[multiples.length - 1];
    }

    /** The lowest multiple that brings so many units down to the target, or else the highest. */
    int multipleFor(int units, int target) {
        for (int multiple : multiples) {
            if (Math.ceilDiv(units, multiple) <= target) {
                return multiple;
            }
        }
        return multiples[multiples.length - 1];
    }
}
