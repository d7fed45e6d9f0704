package dev.larch.common.concurrent;

import dev.larch.common.error.ErrorCode;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The heap that the results of one request hold, from when they are built until the reply is printed. It follows the
 * request through {@link ThreadPools}, but not to other nodes. Thread-safe; closing gives everything back.
 */
public final class RequestMemory implements AutoCloseable {
    /** Less than this is not worth a visit to the shared counter. */
    private static final long GRAIN = 64 * 1024;

    private static final ScopedValue<RequestMemory> CURRENT = ScopedValue.newInstance();
    private static final RequestMemory NONE = closed();

    private final MemoryBreaker breaker;
    private long reserved;
    private long unreserved;
    private boolean refuses = true;
    private volatile boolean closed;

    public RequestMemory(MemoryBreaker breaker) {
        this.breaker = breaker;
    }

    private static RequestMemory closed() {
        RequestMemory memory = new RequestMemory(MemoryBreaker.unlimited());
        memory.close();
        return memory;
    }

    /** The account of the running request. Outside one, an account that counts nothing. */
    public static RequestMemory current() {
        return CURRENT.orElse(NONE);
    }

    /**
     * Runs a part of a request on an account of its own. If it succeeds, the request takes over what it has built. If
     * it fails, or if no request keeps count, the bytes are released. So a job may take any number of steps. A step
     * must only read, since running out of heap in it becomes a 429.
     */
    public static <T extends @Nullable Object> T step(MemoryBreaker breaker, String label, Supplier<T> work) {
        RequestMemory request = current();
        // Many small steps add up, though none of them reaches the grain.
        request.add(0, label);
        try (RequestMemory part = new RequestMemory(breaker)) {
            T result = part.call(work);
            request.takeOver(part);
            return result;
        } catch (OutOfMemoryError _) {
            throw ErrorCode.CIRCUIT_BREAKING.error("the node has too little heap for the request");
        }
    }

    /** Runs the work with this as the current account. */
    public <T extends @Nullable Object> T call(Supplier<T> work) {
        return this == current() ? work.get() : ScopedValue.where(CURRENT, this).call(work::get);
    }

    /** Fails with a 429 if the breaker has no room. */
    public void add(long bytes, String label) {
        if (!closed) {
            count(bytes, label);
        }
    }

    private synchronized void count(long bytes, String label) {
        long pending = unreserved + bytes;
        if (closed || pending < GRAIN) {
            unreserved = pending;
            return;
        }
        if (refuses) {
            breaker.reserve(pending, label);
        } else {
            breaker.reserveRegardless(pending);
        }
        reserved += pending;
        unreserved = 0;
    }

    /** Gives back bytes that were added and are garbage now. */
    public synchronized void remove(long bytes) {
        long released = Math.min(bytes, reserved);
        breaker.release(released);
        reserved -= released;
        unreserved = Math.max(0, unreserved - (bytes - released));
    }

    /** From now on counts without refusing, because the request has changed something and its client must hear of it. */
    public synchronized void stopRefusing() {
        refuses = false;
    }

    public synchronized long bytes() {
        return reserved + unreserved;
    }

    private void takeOver(RequestMemory part) {
        if (!closed) {
            part.handOver(this);
        }
    }

    private synchronized void handOver(RequestMemory request) {
        if (request.accept(reserved, unreserved)) {
            reserved = 0;
        }
    }

    private synchronized boolean accept(long moreReserved, long moreUnreserved) {
        if (!closed) {
            reserved += moreReserved;
            unreserved += moreUnreserved;
        }
        return !closed;
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (reserved > 0) {
            breaker.release(reserved);
            reserved = 0;
        }
    }
}
