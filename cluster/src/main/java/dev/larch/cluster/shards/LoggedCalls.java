package dev.larch.cluster.shards;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/** Remembers which recent calls have put something into a shard's log. */
public final class LoggedCalls {
    private static final int LOGGED = -1;
    private static final int GENERATION_SIZE = 20_000;
    private static final Duration GENERATION_AGE = Duration.ofSeconds(60);

    /** Allows for the time that a retry spends on its way here. */
    private static final Duration MARGIN = Duration.ofSeconds(1);

    private final LongSupplier nanos;

    /** By call id: {@link #LOGGED}, or the newest attempt that has begun here. */
    private Map<Long, Integer> young = new HashMap<>();

    private Map<Long, Integer> old = Map.of();
    private long youngSince;
    private long oldSince;

    LoggedCalls(LongSupplier nanos) {
        this.nanos = nanos;
        youngSince = nanos.getAsLong();
        oldSince = youngSince;
    }

    /** Whether an attempt may run, because no earlier one has logged anything. If so, none of them ever will here. */
    synchronized boolean admit(CallTicket ticket) {
        Duration unsureFor = ticket.unsureFor();
        if (unsureFor == null) {
            return !isTaken(ticket);
        }
        if (isTaken(ticket) || unsureFor.plus(MARGIN).toNanos() > nanos.getAsLong() - oldSince) {
            return false;
        }
        put(ticket.id(), ticket.attempt());
        return true;
    }

    /** Reserves the log for this attempt, unless another attempt has used it or has begun since. */
    synchronized boolean claim(CallTicket ticket) {
        if (isTaken(ticket)) {
            return false;
        }
        put(ticket.id(), LOGGED);
        return true;
    }

    /** Takes back a claim under which nothing was logged after all. */
    synchronized void withdraw(CallTicket ticket) {
        put(ticket.id(), ticket.attempt());
    }

    /** Notes a call whose entry has come through the replicated log. */
    public synchronized void logged(long id) {
        put(id, LOGGED);
    }

    /** Drops what no retry can ask about any more. */
    private void age() {
        if (young.size() >= GENERATION_SIZE || nanos.getAsLong() - youngSince > GENERATION_AGE.toNanos()) {
            old = young;
            oldSince = youngSince;
            young = new HashMap<>();
            youngSince = nanos.getAsLong();
        }
    }

    private boolean isTaken(CallTicket ticket) {
        int known = young.getOrDefault(ticket.id(), old.getOrDefault(ticket.id(), 0));
        return known == LOGGED || known > ticket.attempt();
    }

    private void put(long id, int value) {
        age();
        young.put(id, value);
    }
}
