package dev.larch.search.aggs.metric;

import java.util.function.LongConsumer;
import org.apache.lucene.util.packed.PackedInts;

/**
 * Counts distinct 64-bit hashes: exactly up to a threshold, and above it with HyperLogLog, read by the estimator of
 * Otmar Ertl's "New cardinality estimation algorithms for HyperLogLog sketches", which needs no table of corrections.
 */
final class DistinctSketch {
    private static final int MIN_PRECISION = 4;
    private static final int MAX_PRECISION = 18;

    /** Zero marks a free slot, so the hash zero is kept as another. */
    private static final long ZERO_STAND_IN = 0x9E3779B97F4A7C15L;

    private final int threshold;
    private final int precision;
    private final LongConsumer onGrowth;
    private long[] slots = new long[4];
    private int size;
    private byte[] registers = new byte[0];

    /** The listener is told of each allocation, in bytes, before it is made. */
    DistinctSketch(int threshold, LongConsumer onGrowth) {
        this.threshold = threshold;
        this.precision = Math.clamp(PackedInts.bitsRequired(threshold * 16L / 3), MIN_PRECISION, MAX_PRECISION);
        this.onGrowth = onGrowth;
    }

    void add(long hash) {
        long stored = hash == 0 ? ZERO_STAND_IN : hash;
        if (registers.length > 0) {
            addToRegisters(stored);
        } else if (insert(slots, stored)) {
            size++;
            makeRoom();
        }
    }

    private static boolean insert(long[] table, long hash) {
        int mask = table.length - 1;
        int slot = (int) hash & mask;
        while (table[slot] != 0) {
            if (table[slot] == hash) {
                return false;
            }
            slot = (slot + 1) & mask;
        }
        table[slot] = hash;
        return true;
    }

    private void makeRoom() {
        if (size > threshold) {
            switchToRegisters();
        } else if (size * 4L > slots.length * 3L) {
            onGrowth.accept((long) slots.length * Long.BYTES);
            long[] hashes = hashes();
            slots = new long[slots.length * 2];
            for (long hash : hashes) {
                insert(slots, hash);
            }
        }
    }

    private void switchToRegisters() {
        onGrowth.accept(1L << precision);
        registers = new byte[1 << precision];
        for (long hash : hashes()) {
            addToRegisters(hash);
        }
        slots = new long[0];
    }

    private void addToRegisters(long hash) {
        int index = (int) (hash >>> (Long.SIZE - precision));
        int rank = Math.min(Long.numberOfLeadingZeros(hash << precision), Long.SIZE - precision) + 1;
        registers[index] = (byte) Math.max(registers[index], rank);
    }

    /** The hashes while counting is exact; none afterwards. */
    long[] hashes() {
        long[] hashes = new long[slots.length == 0 ? 0 : size];
        int count = 0;
        for (long hash : slots) {
            if (hash != 0) {
                hashes[count++] = hash;
            }
        }
        return hashes;
    }

    /** The registers once counting is approximate; none before. */
    byte[] registers() {
        return registers;
    }

    /** Takes in the state of another sketch with the same threshold. */
    void merge(long[] otherHashes, byte[] otherRegisters) {
        for (long hash : otherHashes) {
            add(hash);
        }
        if (otherRegisters.length > 0 && registers.length == 0) {
            switchToRegisters();
        }
        for (int index = 0; index < otherRegisters.length; index++) {
            registers[index] = (byte) Math.max(registers[index], otherRegisters[index]);
        }
    }

    /** How many distinct hashes went into the registers. */
    static long estimate(byte[] registers) {
        int precision = Integer.numberOfTrailingZeros(registers.length);
        int[] histogram = new int[Long.SIZE - precision + 2];
        for (byte rank : registers) {
            histogram[rank]++;
        }
        double denominator = 0;
        for (int rank = histogram.length - 1; rank > 0; rank--) {
            denominator = (denominator + histogram[rank]) / 2;
        }
        double count = registers.length;
        denominator += count * emptyRegisterWeight(histogram[0] / count);
        return Math.round(count * count / (2 * Math.log(2) * denominator));
    }

    /** The paper's function sigma, a series that converges within a few terms. */
    private static double emptyRegisterWeight(double emptyShare) {
        double sum = emptyShare;
        double power = emptyShare;
        for (int term = 0; term < Long.SIZE; term++) {
            power *= power;
            sum += Math.scalb(power, term);
        }
        return sum;
    }
}
