package dev.larch.node.ingest.pipeline;

import dev.larch.common.concurrent.Ticker;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;

/** Counts the runs of a pipeline or processor. Thread-safe. */
public final class IngestCounters {
    private final LongAdder count = new LongAdder();
    private final LongAdder nanos = new LongAdder();
    private final LongAdder current = new LongAdder();
    private final LongAdder failed = new LongAdder();
    private final Ticker ticker;

    public IngestCounters(Ticker ticker) {
        this.ticker = ticker;
    }

    public void measure(Runnable work) {
        long start = ticker.nanos();
        current.increment();
        try {
            work.run();
        } catch (RuntimeException failure) {
            failed.increment();
            throw failure;
        } finally {
            current.decrement();
            count.increment();
            nanos.add(ticker.nanos() - start);
        }
    }

    public Counts counts() {
        return new Counts(count.sum(), TimeUnit.NANOSECONDS.toMillis(nanos.sum()), current.sum(), failed.sum());
    }

    /** The counters at one moment. */
    public record Counts(long count, long millis, long current, long failed) {}
}
