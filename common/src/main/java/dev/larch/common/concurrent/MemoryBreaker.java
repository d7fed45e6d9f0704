package dev.larch.common.concurrent;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** A budget of heap that requests share. Going over it fails the request with a 429 and spares the node. */
public final class MemoryBreaker {
    private final LongSupplier limit;
    private final @Nullable ParentBreaker parent;
    private final AtomicLong used = new AtomicLong();
    private final BreakerTrips trips;

    /** The limit is asked for each time, so that it can follow a dynamic setting. A negative limit means none. */
    public MemoryBreaker(String name, LongSupplier limit) {
        this(name, limit, null);
    }

    MemoryBreaker(String name, LongSupplier limit, @Nullable ParentBreaker parent) {
        this.limit = limit;
        this.parent = parent;
        this.trips = new BreakerTrips(name);
    }

    public static MemoryBreaker unlimited() {
        return new MemoryBreaker("request", () -> -1);
    }

    /** Takes bytes from the budget; the caller gives them back with {@link #release} unless this throws. */
    public void reserve(long bytes, String label) {
        if (parent != null) {
            parent.requireRoom(bytes, label);
        }
        long wanted = used.addAndGet(bytes);
        long allowed = limit.getAsLong();
        if (allowed >= 0 && wanted > allowed) {
            used.addAndGet(-bytes);
            throw trips.refusal(label, wanted, allowed, "");
        }
    }

    /** Takes bytes even beyond the limit, for what must not be refused. Other requests then find less room. */
    public void reserveRegardless(long bytes) {
        used.addAndGet(bytes);
    }

    public void release(long bytes) {
        used.addAndGet(-bytes);
    }

    /** The breaker that this one also asks; null if it stands alone. */
    public @Nullable ParentBreaker parent() {
        return parent;
    }

    public String name() {
        return trips.breakerName();
    }

    public long limit() {
        return limit.getAsLong();
    }

    public long used() {
        return used.get();
    }

    public long trips() {
        return trips.count();
    }
}
