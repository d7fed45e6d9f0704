package dev.larch.search.aggs.metric;

import dev.larch.search.aggs.core.MemoryAccount;

/** A sum for each owner. Whole numbers add up exactly, and fractions with Kahan's compensation for rounding. */
final class Sums {
    private final MemoryAccount memory;
    private long[] whole = new long[0];

    /** For each owner the sum, then its error. */
    private double[] fractions = new double[0];

    Sums(MemoryAccount memory) {
        this.memory = memory;
    }

    void addWhole(long[] values, int[] owners, int size, long ownerCount) {
        whole = memory.grow(whole, ownerCount);
        long[] sums = whole;
        for (int entry = 0; entry < size; entry++) {
            int owner = owners[entry];
            long before = sums[owner];
            long after = before + values[entry];
            boolean overflows = ((before ^ after) & (values[entry] ^ after)) < 0;
            if (overflows) {
                add(owner, (double) before);
                after = values[entry];
            }
            sums[owner] = after;
        }
    }

    void add(int owner, double value) {
        int slot = 2 * owner;
        if (slot + 1 >= fractions.length) {
            fractions = memory.grow(fractions, slot + 2L);
        }
        double corrected = value + fractions[slot + 1];
        double sum = fractions[slot] + corrected;
        fractions[slot + 1] = Double.isFinite(sum) ? corrected - (sum - fractions[slot]) : 0;
        fractions[slot] = sum;
    }

    double get(int owner) {
        double sum = owner < whole.length ? (double) whole[owner] : 0;
        return 2L * owner < fractions.length ? sum + fractions[2 * owner] : sum;
    }
}
