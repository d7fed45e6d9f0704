package dev.larch.common.concurrent;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.unit.ByteSizes;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.LoggerFactory;

/** Words, counts and logs the refusals of one breaker. They come in floods, so only some are logged. */
final class BreakerTrips {
    private static final long NANOS_BETWEEN_LOGS = TimeUnit.SECONDS.toNanos(10);

    private final String breakerName;
    private final AtomicLong count = new AtomicLong();
    private final AtomicLong nextLogNanos = new AtomicLong(System.nanoTime());

    BreakerTrips(String breakerName) {
        this.breakerName = breakerName;
    }

    LarchException refusal(String label, long wanted, long limit, String details) {
        String reason = "[" + breakerName + "] Data too large, data for [" + label + "] would be " + describe(wanted)
                + ", which is larger than the limit of " + describe(limit) + details;
        long total = count.incrementAndGet();
        long now = System.nanoTime();
        long due = nextLogNanos.get();
        if (now - due >= 0 && nextLogNanos.compareAndSet(due, now + NANOS_BETWEEN_LOGS)) {
            LoggerFactory.getLogger(MemoryBreaker.class).warn("A breaker tripped ({} so far): {}", total, reason);
        }
        return ErrorCode.CIRCUIT_BREAKING
                .error(reason)
                .with("bytes_wanted", wanted)
                .with("bytes_limit", limit)
                .with("durability", "TRANSIENT");
    }

    static String describe(long bytes) {
        return "[" + bytes + "/" + ByteSizes.format(bytes) + "]";
    }

    String breakerName() {
        return breakerName;
    }

    long count() {
        return count.get();
    }
}
