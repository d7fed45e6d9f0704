package dev.larch.common.concurrent;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The limit above all of a node's breakers: on the heap that is really in use, or else on the sum of their counts. */
public final class ParentBreaker {
    private final LongSupplier limit;
    private final @Nullable LiveHeap heap;
    private final List<MemoryBreaker> children = new CopyOnWriteArrayList<>();
    private final BreakerTrips trips = new BreakerTrips("parent");

    /** A negative limit means none. */
    public ParentBreaker(LongSupplier limit, boolean usesRealMemory) {
        this.limit = limit;
        this.heap = usesRealMemory ? new LiveHeap(new JvmHeap(), this::counted, System::nanoTime) : null;
    }

    public MemoryBreaker newChild(String name, LongSupplier childLimit) {
        MemoryBreaker child = new MemoryBreaker(name, childLimit, this);
        children.add(child);
        return child;
    }

    /** Fails with a 429 unless so many more bytes fit under the limit. It reserves nothing. */
    public void requireRoom(long bytes, String label) {
        long allowed = limit.getAsLong();
        if (allowed < 0) {
            return;
        }
        long used = heap == null ? counted() : heap.measureAgainst(allowed - bytes);
        if (used + bytes > allowed) {
            throw trips.refusal(label, used + bytes, allowed, details(used, bytes));
        }
    }

    private String details(long used, long bytes) {
        List<String> usages = children.stream()
                .map(child -> child.name() + "=" + child.used())
                .toList();
        String real = heap == null ? "" : ", real usage: " + BreakerTrips.describe(used);
        return real + ", new bytes reserved: " + BreakerTrips.describe(bytes) + ", usages " + usages;
    }

    private long counted() {
        long bytes = 0;
        for (MemoryBreaker child : children) {
            bytes += child.used();
        }
        return bytes;
    }

    public String name() {
        return trips.breakerName();
    }

    public long limit() {
        return limit.getAsLong();
    }

    /** With real memory, this includes the garbage that has not been collected yet. */
    public long used() {
        return heap == null ? counted() : heap.withGarbage();
    }

    public long trips() {
        return trips.count();
    }
}
