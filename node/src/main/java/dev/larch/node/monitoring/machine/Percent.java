package dev.larch.node.monitoring.machine;

/** Shares as statistics give them. */
final class Percent {
    private Percent() {}

    /** Zero if the whole is empty or unknown. */
    static int of(long part, long whole) {
        return whole <= 0 ? 0 : (int) Math.round(100.0 * (double) part / (double) whole);
    }

    /** Minus one, as clients expect, while the load is not known. */
    static int ofLoad(double load) {
        return load >= 0 ? (int) Math.round(100 * load) : -1;
    }
}
