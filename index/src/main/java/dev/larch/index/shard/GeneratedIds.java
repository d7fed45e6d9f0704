package dev.larch.index.shard;

import dev.larch.common.text.Uuids;
import java.util.Base64;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Ids for documents that come without one: 20 URL-safe characters for the time, a random name of this process and a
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
    private static final AtomicLong LAST = new AtomicLong();

    private GeneratedIds() {}

    /** False for any id that cannot have been generated. */
    static boolean mayBeGenerated(String id) {
        return id.length() == LENGTH && id.charAt(0) == 'A';
    }

    public static String next(long nowMillis) {
        long stamp = LAST.accumulateAndGet(
                (nowMillis & TIME_MASK) << COUNTER_BITS, (previous, floor) -> Math.max(previous + 1, floor));
        byte[] bytes = new byte[TIME_BYTES + NAME_BYTES + COUNTER_BYTES];
        put(bytes, 0, TIME_BYTES, stamp >>> COUNTER_BITS);
        System.arraycopy(Name.BYTES, 1, bytes, TIME_BYTES, NAME_BYTES);
        put(bytes, TIME_BYTES + NAME_BYTES, COUNTER_BYTES, stamp & ((1 << COUNTER_BITS) - 1));
        return Base64.getUrlEncoder().encodeToString(bytes);
    }

    /** Drawn at first use, since a secure source of randomness is slow to start. */
    private static final class Name {
        static final byte[] BYTES = Base64.getUrlDecoder().decode(Uuids.random());
    }

    private static void put(byte[] bytes, int offset, int count, long value) {
        for (int index = 0; index < count; index++) {
            bytes[offset + index] = (byte) (value >>> (Byte.SIZE * (count - 1 - index)));
        }
    }
}
