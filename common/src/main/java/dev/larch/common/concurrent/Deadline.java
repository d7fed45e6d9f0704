package dev.larch.common.concurrent;

import java.time.Duration;

/** The end of a timeout, from {@link Ticker#deadline}. It means nothing on another node. */
public final class Deadline {
    private static final Duration LONGEST = Duration.ofDays(365);

    private final Ticker ticker;
    private final long endNanos;

    Deadline(Ticker ticker, Duration timeout) {
        Duration bounded = timeout.isNegative() || timeout.compareTo(LONGEST) > 0 ? LONGEST : timeout;
        this.ticker = ticker;
        this.endNanos = ticker.nanos() + bounded.toNanos();
    }

    /** A deadline in real time, for code that is never simulated. A negative timeout means none. */
    public static Deadline after(Duration timeout) {
        return Scheduler.system().deadline(timeout);
    }

    public boolean hasPassed() {
        return ticker.nanos() - endNanos >= 0;
    }

    public Duration remaining() {
        return Duration.ofNanos(Math.max(0, endNanos - ticker.nanos()));
    }

    /** The remaining time, but no more than the limit. */
    public Duration remainingUpTo(Duration limit) {
        Duration remaining = remaining();
        return remaining.compareTo(limit) < 0 ? remaining : limit;
    }
}
