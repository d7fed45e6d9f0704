package dev.larch.node.snapshots;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.lucene.store.RateLimiter;

/** This node's limits on the speed of copying. All copies to or from one repository share a limit. */
final class Throttles {
    private final Map<String, RateLimiter> limiters = new ConcurrentHashMap<>();

    /** Waits as long as the bytes take at the rate, and returns the nanoseconds that it waited. */
    long pause(String repository, String direction, long bytesPerSecond, int bytes) {
        if (bytesPerSecond == 0) {
            return 0;
        }
        double megabytes = bytesPerSecond / (double) (1 << 20);
        RateLimiter limiter = limiters.computeIfAbsent(
                direction + "/" + repository, _ -> new RateLimiter.SimpleRateLimiter(megabytes));
        limiter.setMBPerSec(megabytes);
        try {
            return limiter.pause(bytes);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
