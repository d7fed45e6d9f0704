package dev.larch.search.aggs.core;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An object for each owner, made when the owner gets its first document. */
public final class OwnerSlots<T> {
    private final List<@Nullable T> slots = new ArrayList<>();
    private final MemoryAccount memory;
    private final long bytesEach;
    private final Supplier<T> factory;

    /** Each object is accounted at {@code bytesEach}; one that grows accounts for the rest itself. */
    public OwnerSlots(MemoryAccount memory, long bytesEach, Supplier<T> factory) {
        this.memory = memory;
        this.bytesEach = bytesEach;
        this.factory = factory;
    }

    public @Nullable T find(int owner) {
        return owner < slots.size() ? slots.get(owner) : null;
    }

    public T get(int owner) {
        T existing = find(owner);
        if (existing != null) {
            return existing;
        }
        memory.reserve(bytesEach + (long) Integer.BYTES * Math.max(0, owner + 1 - slots.size()));
        while (slots.size() <= owner) {
            slots.add(null);
        }
        T created = factory.get();
        slots.set(owner, created);
        return created;
    }
}
