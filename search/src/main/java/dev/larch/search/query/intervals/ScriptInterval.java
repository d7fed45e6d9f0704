package dev.larch.search.query.intervals;

import dev.larch.script.ScriptApi;
import org.apache.lucene.queries.intervals.IntervalIterator;

/** What a filter script sees as {@code interval}. */
public final class ScriptInterval implements ScriptApi {
    private final IntervalIterator interval;

    ScriptInterval(IntervalIterator interval) {
        this.interval = interval;
    }

    public int getStart() {
        return interval.start();
    }

    public int getEnd() {
        return interval.end();
    }

    public int getGaps() {
        return interval.gaps();
    }
}
