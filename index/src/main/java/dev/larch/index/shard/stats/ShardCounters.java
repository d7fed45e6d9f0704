package dev.larch.index.shard.stats;

import dev.larch.index.shard.entry.WriteResult;
import dev.larch.index.shard.stats.WorkTotals.Count;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;

/** What a copy of a shard has done since it was opened. */
public final class ShardCounters {
    public final Timed indexed = new Timed();
    public final Timed deleted = new Timed();
    public final LongAdder failedWrites = new LongAdder();
    public final LongAdder noopUpdates = new LongAdder();
    public final LongAdder currentWrites = new LongAdder();
    public final Timed foundGets = new Timed();
    public final Timed missingGets = new Timed();
    public final Timed refreshes = new Timed();
    public final Timed externalRefreshes = new Timed();
    public final Timed flushes = new Timed();
    public final LongAdder periodicFlushes = new LongAdder();

    /** A count and the time that it took. */
    public static final class Timed {
        private final LongAdder count = new LongAdder();
        private final LongAdder nanos = new LongAdder();

        public void add(long times, long startNanos) {
            addElapsed(times, System.nanoTime() - startNanos);
        }

        void addElapsed(long times, long elapsedNanos) {
            count.add(times);
            nanos.add(elapsedNanos);
        }

        public ShardStats.Activity snapshot() {
            return new ShardStats.Activity(count.sum(), TimeUnit.NANOSECONDS.toMillis(nanos.sum()));
        }
    }

    /** This copy's part of the node's totals. */
    public Map<Count, Long> totals(ShardStats.Merges merges) {
        ShardStats.Activity writes = indexed.snapshot();
        ShardStats.Activity found = foundGets.snapshot();
        ShardStats.Activity missing = missingGets.snapshot();
        Map<Count, Long> totals = new EnumMap<>(Count.class);
        totals.put(Count.INDEXED, writes.count());
        totals.put(Count.INDEX_MILLIS, writes.millis());
        totals.put(Count.INDEX_FAILURES, failedWrites.sum());
        totals.put(Count.DELETES, deleted.snapshot().count());
        totals.put(Count.GETS, found.count() + missing.count());
        totals.put(Count.GET_MILLIS, found.millis() + missing.millis());
        totals.put(Count.MERGES, merges.total().count());
        totals.put(Count.MERGE_MILLIS, merges.total().millis());
        totals.put(Count.REFRESHES, refreshes.snapshot().count());
        totals.put(Count.REFRESH_MILLIS, refreshes.snapshot().millis());
        totals.put(Count.FLUSHES, flushes.snapshot().count());
        totals.put(Count.FLUSH_MILLIS, flushes.snapshot().millis());
        return totals;
    }

    /** The batch's time is shared evenly among its writes. */
    public void countWrites(List<WriteResult> results, long startNanos) {
        long each = (System.nanoTime() - startNanos) / Math.max(1, results.size());
        int indexings = 0;
        int deletions = 0;
        for (WriteResult result : results) {
            switch (result.outcome()) {
                case CREATED, UPDATED -> indexings++;
                case DELETED, NOT_FOUND -> deletions++;
                case FAILED, NOOP -> failedWrites.increment();
            }
        }
        indexed.addElapsed(indexings, each * indexings);
        deleted.addElapsed(deletions, each * deletions);
    }
}
