package dev.larch.node.monitoring.requests;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;

/** How many connections are open, and how many have been. */
public final class ConnectionCounts {
    private final AtomicInteger open = new AtomicInteger();
    private final LongAdder total = new LongAdder();

    /** Returns how many are open with this one. */
    public int opened() {
        total.increment();
        return open.incrementAndGet();
    }

    public void closed() {
        open.decrementAndGet();
    }

    public int open() {
        return open.get();
    }

    public long total() {
        return total.sum();
    }
}
