package dev.larch.node.documents.heap;

import dev.larch.common.concurrent.MemoryBreaker;

/** The heap that one request has taken from a breaker so far, a piece at a time. One thread uses it. */
public final class HeapClaim implements AutoCloseable {
    /** Less than this is not worth a visit to the shared counter. */
    private static final long GRAIN = 64 * 1024;

    private final MemoryBreaker breaker;
    private final String label;
    private long reserved;
    private long unreserved;

    public HeapClaim(MemoryBreaker breaker, String label) {
        this.breaker = breaker;
        this.label = label;
    }

    /** Fails with a 429 if the breaker has no room. */
    public void add(long bytes) {
        unreserved += bytes;
        if (unreserved >= GRAIN) {
            breaker.reserve(unreserved, label);
            reserved += unreserved;
            unreserved = 0;
        }
    }

    @Override
    public void close() {
        if (reserved > 0) {
            breaker.release(reserved);
            reserved = 0;
        }
    }
}
