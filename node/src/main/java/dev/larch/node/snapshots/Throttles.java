package dev.larch.node.snapshots;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.lucene.store.RateLimiter;

/** This node's limits on the speed of copying. All copies to or from one repository share a limit. */
final class Throttles {
    private static final int CHECKS_PER_SECOND = 10;

    private final Map<String, RateLimiter> limiters = new ConcurrentHashMap<>();

    /**
     * Waits as long as the bytes take at the rate, and returns the nanoseconds that it waited. However low the rate is,
     * {@code stillWanted} runs often; it throws to stop.
     */
    long pause(String repository, String direction, long bytesPerSecond, int bytes, Runnable stillWanted) {
        stillWanted.run();
        if (bytesPerSecond == 0) {
            return 0;
        }
        double megabytes = bytesPerSecond / (double) (1 << 20);
        RateLimiter limiter = limiters.computeIfAbsent(
                direction + "/" + repository, _ -> new RateLimiter.SimpleRateLimiter(megabytes));
        limiter.setMBPerSec(megabytes);
        try {
            long slice = Math.ceilDiv(bytesPerSecond, CHECKS_PER_SECOND);
            long waited = limiter.pause(Math.min(slice, bytes));
            for (long left = bytes - slice; left > 0; left -= slice) {
                stillWanted.run();
                waited += limiter.pause(Math.min(slice, left));
            }
            return waited;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
