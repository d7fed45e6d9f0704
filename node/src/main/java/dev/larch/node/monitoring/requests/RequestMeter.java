package dev.larch.node.monitoring.requests;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** Counts this node's HTTP replies by status, and times its requests by action. Recording takes no lock. */
public final class RequestMeter {
    /** The upper bounds of the buckets. One more bucket takes the rest. */
    private static final long[] BOUNDS_MICROS = {
        500,
        1_000,
        2_500,
        5_000,
        10_000,
        25_000,
        50_000,
        100_000,
        250_000,
        500_000,
        1_000_000,
        2_500_000,
        5_000_000,
        10_000_000,
        30_000_000,
        60_000_000
    };

    private static final int NANOS_PER_MICRO = 1000;

    /** These start at zero, so that a monitor sees the first of each as a rise. */
    private static final List<Integer> USUAL_STATUSES = List.of(200, 201, 400, 401, 403, 404, 409, 429, 500, 503);

    private final Map<Integer, LongAdder> byStatus = new ConcurrentHashMap<>();
    private final Map<String, Histogram> byAction = new ConcurrentHashMap<>();

    /** How many requests fell into each bucket, and the time that they took in all. */
    public record Latencies(List<Long> buckets, long totalMicros) {
        /** The upper bound of any bucket but the last, which has none. */
        public static long boundMicros(int bucket) {
            return BOUNDS_MICROS[bucket];
        }
    }

    private static final class Histogram {
        private final LongAdder[] buckets =
                Stream.generate(LongAdder::new).limit(BOUNDS_MICROS.length + 1L).toArray(LongAdder[]::new);
        private final LongAdder totalMicros = new LongAdder();

        void add(long micros) {
            int bucket = 0;
            while (bucket < BOUNDS_MICROS.length && micros > BOUNDS_MICROS[bucket]) {
                bucket++;
            }
            buckets[bucket].increment();
            totalMicros.add(micros);
        }

        Latencies read() {
            List<Long> counts = new ArrayList<>();
            for (LongAdder bucket : buckets) {
                counts.add(bucket.sum());
            }
            return new Latencies(counts, totalMicros.sum());
        }
    }

    public void countReply(int status) {
        LongAdder count = byStatus.get(status);
        if (count == null) {
            count = byStatus.computeIfAbsent(status, _ -> new LongAdder());
        }
        count.increment();
    }

    /** The action must be that of an endpoint, so that clients cannot add series. */
    public void time(String action, long nanos) {
        Histogram histogram = byAction.get(action);
        if (histogram == null) {
            histogram = byAction.computeIfAbsent(action, _ -> new Histogram());
        }
        histogram.add(nanos / NANOS_PER_MICRO);
    }

    public Map<Integer, Long> replies() {
        Map<Integer, Long> counts = new TreeMap<>();
        USUAL_STATUSES.forEach(status -> counts.put(status, 0L));
        byStatus.forEach((status, count) -> counts.put(status, count.sum()));
        return counts;
    }

    public Map<String, Latencies> latencies() {
        Map<String, Latencies> latencies = new TreeMap<>();
        byAction.forEach((action, histogram) -> latencies.put(action, histogram.read()));
        return latencies;
    }
}
