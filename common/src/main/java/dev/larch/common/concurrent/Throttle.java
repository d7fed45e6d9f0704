package dev.larch.common.concurrent;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/** Keeps the threads that share it to a number of bytes a second, all together. */
public final class Throttle {
    private static final int SLICES_PER_SECOND = 10;

    /** A sleep overshoots, and copying takes time too. Up to this much of such time counts towards the next pause. */
    private static final long CREDIT_NANOS = Duration.ofMillis(10).toNanos();

    private final Scheduler scheduler;

    /** The moment up to which the bytes so far have used the rate. */
    private final AtomicLong usedUntil;

    public Throttle(Scheduler scheduler) {
        this.scheduler = scheduler;
        this.usedUntil = new AtomicLong(scheduler.nanos());
    }

    /**
     * Waits as long as the bytes take at the rate, and returns the nanoseconds that it waited. A rate of 0 or less is no
     * limit. However low the rate is, {@code stillWanted} runs often; it throws to stop.
     */
    public long pause(long bytes, long bytesPerSecond, Runnable stillWanted) {
        stillWanted.run();
        if (bytesPerSecond <= 0) {
            return 0;
        }
        // A little at a time, so that a copy which stops leaves no debt to the next.
        long slice = Math.ceilDiv(bytesPerSecond, SLICES_PER_SECOND);
        long waited = 0;
        for (long left = bytes; left > 0; left -= slice) {
            waited += use(Duration.ofSeconds(Math.min(slice, left)).dividedBy(bytesPerSecond));
            stillWanted.run();
        }
        return waited;
    }

    private long use(Duration cost) {
        long now = scheduler.nanos();
        long earliest = now - CREDIT_NANOS;
        long until = usedUntil.updateAndGet(used -> (used - earliest < 0 ? earliest : used) + cost.toNanos());
        if (until - now <= 0) {
            return 0;
        }
        scheduler.sleep(Duration.ofNanos(until - now));
        return scheduler.nanos() - now;
    }
}
