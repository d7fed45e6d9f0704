package dev.larch.common.concurrent;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;

/**
 * Tells whether the live objects in the heap exceed a number of bytes. A heap that is full of garbage is healthy, so
 * it tries three readings, each dearer and closer than the last, and stops at the first that is low enough.
 */
final class LiveHeap {
    /** Between two forced collections, the node runs this many times as long as the first one took. */
    private static final int WORK_PER_PAUSE = 9;

    private static final long MIN_NANOS_BETWEEN_COLLECTIONS = TimeUnit.MILLISECONDS.toNanos(200);

    /** Survivors that have grown by this part of the threshold may be live, and cannot wait for the next collection. */
    private static final int URGENT_GROWTH_DIVISOR = 16;

    private final Readings heap;
    private final LongSupplier counted;
    private final LongSupplier ticker;
    private final ReentrantLock collecting = new ReentrantLock();
    private long nextCollectionNanos;
    private long liveAtCollection;
    private long uncountedAtCollection;

    /** What can be learnt about a heap, in bytes. */
    interface Readings {
        /** All that is allocated. */
        long withGarbage();

        /** What has survived a collection, though it may have died since. */
        long survivors();

        /** Collects the whole heap, and returns what is left. */
        long collect();
    }

    /** {@code counted} gives the bytes that the breakers know of. */
    LiveHeap(Readings heap, LongSupplier counted, LongSupplier ticker) {
        this.heap = heap;
        this.counted = counted;
        this.ticker = ticker;
        this.nextCollectionNanos = ticker.getAsLong();
    }

    long withGarbage() {
        return heap.withGarbage();
    }

    /** The bytes in use. A result above the threshold is free of garbage; a lower one need not be. */
    long measureAgainst(long threshold) {
        long used = heap.withGarbage();
        if (used > threshold) {
            used = Math.min(used, heap.survivors());
        }
        return used > threshold ? Math.min(used, live(threshold)) : used;
    }

    /** Until the next collection is due, the last one's result moves with what requests reserve and release. */
    private long live(long threshold) {
        collecting.lock();
        try {
            long start = ticker.getAsLong();
            if (start - nextCollectionNanos >= 0 || hasOutgrown(threshold)) {
                long countedBefore = counted.getAsLong();
                liveAtCollection = heap.collect();
                uncountedAtCollection = liveAtCollection - countedBefore;
                long end = ticker.getAsLong();
                nextCollectionNanos = end + Math.max(MIN_NANOS_BETWEEN_COLLECTIONS, (end - start) * WORK_PER_PAUSE);
            }
            return Math.max(0, uncountedAtCollection + counted.getAsLong());
        } finally {
            collecting.unlock();
        }
    }

    private boolean hasOutgrown(long threshold) {
        long urgentAt = Math.max(threshold, liveAtCollection + threshold / URGENT_GROWTH_DIVISOR);
        return liveAtCollection <= threshold && heap.survivors() > urgentAt;
    }
}
