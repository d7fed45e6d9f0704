package dev.larch.index.shard.documents;

import java.util.Base64;
import java.util.concurrent.atomic.AtomicLong;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Ids for documents that come without one: 20 URL-safe characters for the time, a random name of this generator and a
 * counter. Neighbours share a long prefix, which keeps the terms and the stored ids small.
 */
public final class GeneratedIds {
    private static final int LENGTH = 20;
    private static final int TIME_BYTES = 6;
    private static final int NAME_BYTES = 6;
    private static final int COUNTER_BYTES = 3;
    private static final int COUNTER_BITS = 20;
    private static final long TIME_MASK = (1L << 42) - 1;

    /** The time above the counter, so that it only rises, whatever the clock does. */
    private final AtomicLong last = new AtomicLong();

    private final RandomGenerator random;
    private volatile byte @Nullable [] name;

    public GeneratedIds(RandomGenerator random) {
        this.random = random;
    }

    /** False for any id that cannot have been generated. */
    public static boolean mayBeGenerated(String id) {
        return id.length() == LENGTH && id.charAt(0) == 'A';
    }

    public String next(long nowMillis) {
        long stamp = last.accumulateAndGet(
                (nowMillis & TIME_MASK) << COUNTER_BITS, (previous, floor) -> Math.max(previous + 1, floor));
        byte[] bytes = new byte[TIME_BYTES + NAME_BYTES + COUNTER_BYTES];
        put(bytes, 0, TIME_BYTES, stamp >>> COUNTER_BITS);
        System.arraycopy(name(), 0, bytes, TIME_BYTES, NAME_BYTES);
        put(bytes, TIME_BYTES + NAME_BYTES, COUNTER_BYTES, stamp & ((1 << COUNTER_BITS) - 1));
        return Base64.getUrlEncoder().encodeToString(bytes);
    }

    /** Drawn at first use, since a secure source of randomness is slow to start. */
    private byte[] name() {
        byte[] drawn = name;
        if (drawn == null) {
            // Two threads may both draw one, which does no harm: the counter tells their ids apart.
            drawn = new byte[NAME_BYTES];
            random.nextBytes(drawn);
            name = drawn;
        }
        return drawn;
    }

    private static void put(byte[] bytes, int offset, int count, long value) {
        for (int index = 0; index < count; index++) {
            bytes[offset + index] = (byte) (value >>> (Byte.SIZE * (count - 1 - index)));
        }
    }
}
