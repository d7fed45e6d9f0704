package dev.larch.common.concurrent;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.unit.ByteSizes;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;

/** A budget of heap that requests share. Going over it fails the request with a 429 and spares the node. */
public final class MemoryBreaker {
    private final String name;
    private final LongSupplier limit;
    private final AtomicLong used = new AtomicLong();
    private final LongAdder trips = new LongAdder();

    /** The limit is asked for each time, so that it can follow a dynamic setting. A negative limit means none. */
    public MemoryBreaker(String name, LongSupplier limit) {
        this.name = name;
        this.limit = limit;
    }

    public static MemoryBreaker unlimited() {
        return new MemoryBreaker("request", () -> -1);
    }

    /** Takes bytes from the budget; the caller gives them back with {@link #release} unless this throws. */
    public void reserve(long bytes, String label) {
        long wanted = used.addAndGet(bytes);
        long allowed = limit.getAsLong();
        if (allowed >= 0 && wanted > allowed) {
            used.addAndGet(-bytes);
            trips.increment();
            throw ErrorCode.CIRCUIT_BREAKING
                    .error("[" + name + "] Data too large, data for [" + label + "] would be [" + wanted + "/"
                            + ByteSizes.format(wanted) + "], which is larger than the limit of [" + allowed + "/"
                            + ByteSizes.format(allowed) + "]")
                    .with("bytes_wanted", wanted)
                    .with("bytes_limit", allowed)
                    .with("durability", "TRANSIENT");
        }
    }

    public void release(long bytes) {
        used.addAndGet(-bytes);
    }

    public String name() {
        return name;
    }

    public long limit() {
        return limit.getAsLong();
    }

    public long used() {
        return used.get();
    }

    public long trips() {
        return trips.sum();
    }
}
