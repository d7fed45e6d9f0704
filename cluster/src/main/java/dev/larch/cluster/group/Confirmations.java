package dev.larch.cluster.group;

import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Scheduler;
import java.time.Duration;
import java.util.Collection;
import java.util.function.ToLongFunction;

/**
 * Finds out, on a leader, which followers have synced what is committed. A majority commits, so the last of several
 * healthy followers is always a moment late. It gets that moment, but one that is behind holds no write up.
 */
final class Confirmations {
    private static final Duration GRACE = Duration.ofMillis(50);
    private static final long FIRST_PAUSE_NANOS = 100_000;
    private static final long LONGEST_PAUSE_NANOS = 2_000_000;

    private Confirmations() {}

    /** How many of the followers have the entry at {@code index}. Only those that have reached {@code earlier} get time. */
    static int count(
            Scheduler scheduler,
            ToLongFunction<String> syncedIndexOf,
            Collection<String> followers,
            long earlier,
            long index) {
        Deadline deadline = scheduler.deadline(GRACE);
        for (long pause = FIRST_PAUSE_NANOS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_NANOS)) {
            int confirmed = 0;
            boolean expected = false;
            for (String follower : followers) {
                long synced = syncedIndexOf.applyAsLong(follower);
                confirmed += synced >= index ? 1 : 0;
                expected |= synced >= earlier && synced < index;
            }
            if (!expected || deadline.hasPassed()) {
                return confirmed;
            }
            scheduler.sleep(Duration.ofNanos(pause));
        }
    }
}
