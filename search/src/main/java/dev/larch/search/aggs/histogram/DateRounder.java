package dev.larch.search.aggs.histogram;

import dev.larch.search.aggs.core.CalendarUnit;
import dev.larch.search.aggs.values.ValueBatch;
import java.time.ZoneOffset;

/** Rounds many instants, remembering the buckets that it has found so that the calendar is seldom asked. */
public final class DateRounder {
    private static final int SLOTS = 1 << 10;
    private static final int SLOTS_PER_BUCKET = 8;

    private final DateRounding rounding;
    private final boolean arithmetic;
    private final long slotMillis;
    private long[] starts = new long[0];
    private long[] ends = new long[0];
    private long start;
    private long end;

    public DateRounder(DateRounding rounding) {
        this.rounding = rounding;
        CalendarUnit unit = rounding.unit();
        this.arithmetic = rounding.zone() instanceof ZoneOffset && (unit == null || !unit.isWholeDays());
        this.slotMillis = Math.max(1, rounding.fixedMillis() / SLOTS_PER_BUCKET);
    }

    public void roundAll(ValueBatch batch) {
        long[] codes = batch.codes;
        for (int entry = 0; entry < batch.size; entry++) {
            codes[entry] = round(codes[entry]);
        }
    }

    public long round(long millis) {
        if (millis < start || millis >= end) {
            find(millis);
        }
        return start;
    }

    private void find(long millis) {
        if (arithmetic) {
            start = rounding.round(millis);
            end = start + rounding.fixedMillis();
            return;
        }
        if (starts.length == 0) {
            starts = new long[SLOTS];
            ends = new long[SLOTS];
        }
        int slot = (int) (millis / slotMillis) & (SLOTS - 1);
        if (millis < starts[slot] || millis >= ends[slot]) {
            starts[slot] = rounding.round(millis);
            ends[slot] = rounding.next(starts[slot]);
        }
        start = starts[slot];
        end = ends[slot];
    }
}
