package dev.larch.node.snapshots;

import dev.larch.common.concurrent.Scheduler;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** This node's limits on the speed of copying. All copies to or from one repository share a limit. */
final class Throttles {
    private static final long NANOS_PER_SECOND = Duration.ofSeconds(1).toNanos();
    private static final Duration LONGEST_SLEEP = Duration.ofMillis(100);

    /** A sleep overshoots, and copying takes time too. Up to this much of such time counts towards the next pause. */
    private static final long CREDIT_NANOS = Duration.ofMillis(10).toNanos();

    private final Scheduler scheduler;

    /** By direction and repository: the moment up to which the bytes so far have used the rate. */
    private final Map<String, Long> usedUntil = new ConcurrentHashMap<>();

    Throttles(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    /**
     * Waits as long as the bytes take at the rate, and returns the nanoseconds that it waited. However low the rate is,
     * {@code stillWanted} runs often; it throws to stop.
     */
    long pause(String repository, String direction, long bytesPerSecond, int bytes, Runnable stillWanted) {
        stillWanted.run();
        if (bytesPerSecond == 0) {
            return 0;
        }
        // A little at a time, so that a copy which stops leaves no debt to the next.
        long slice = Math.ceilDiv(bytesPerSecond, NANOS_PER_SECOND / LONGEST_SLEEP.toNanos());
        long waited = 0;
        for (long left = bytes; left > 0; left -= slice) {
            waited += use(direction + "/" + repository, Math.min(slice, left) * NANOS_PER_SECOND / bytesPerSecond);
            stillWanted.run();
        }
        return waited;
    }

    private long use(String limit, long nanos) {
        long now = scheduler.nanos();
        long earliest = now - CREDIT_NANOS;
        long until =
                usedUntil.compute(limit, (_, used) -> (used == null || used - earliest < 0 ? earliest : used) + nanos);
        if (until - now <= 0) {
            return 0;
        }
        scheduler.sleep(Duration.ofNanos(until - now));
        return scheduler.nanos() - now;
    }
}
