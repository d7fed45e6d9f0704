package dev.larch.cluster.call;

import java.time.Duration;

/** The end of a timeout on this node's monotonic clock. */
public final class Deadline {
    private static final Duration LONGEST = Duration.ofDays(365);

    private final long endNanos;

    private Deadline(long endNanos) {
        this.endNanos = endNanos;
    }

    /** A negative timeout means none. */
    public static Deadline after(Duration timeout) {
        Duration bounded = timeout.isNegative() || timeout.compareTo(LONGEST) > 0 ? LONGEST : timeout;
        return new Deadline(System.nanoTime() + bounded.toNanos());
    }

    public boolean hasPassed() {
        return System.nanoTime() - endNanos >= 0;
    }

    public Duration remaining() {
        return Duration.ofNanos(Math.max(0, endNanos - System.nanoTime()));
    }

    /** The remaining time, but no more than the limit. */
    public Duration remainingUpTo(Duration limit) {
        Duration remaining = remaining();
        return remaining.compareTo(limit) < 0 ? remaining : limit;
    }
}
