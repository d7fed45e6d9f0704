package dev.larch.cluster.shards;

import dev.larch.cluster.log.StateMachine;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** Counts the entries that a state machine is given, for the report of a recovery. */
final class CountingMachine<E, R> implements StateMachine<E, R> {
    private final StateMachine<E, R> machine;
    private final AtomicLong entries = new AtomicLong();

    CountingMachine(StateMachine<E, R> machine) {
        this.machine = machine;
    }

    long entries() {
        return entries.get();
    }

    @Override
    public byte[] encode(E entry) {
        return machine.encode(entry);
    }

    @Override
    public E decode(byte[] bytes) {
        return machine.decode(bytes);
    }

    @Override
    public Supplier<R> sequence(long position, long term, E entry) {
        entries.incrementAndGet();
        return machine.sequence(position, term, entry);
    }

    @Override
    public long checkpoint() {
        return machine.checkpoint();
    }

    @Override
    public long checkpointPosition() {
        return machine.checkpointPosition();
    }
}
