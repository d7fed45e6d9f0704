package dev.larch.search.aggs.core;

/** The direction of an order. */
public enum Direction {
    ASC,
    DESC;

    /** Turns the result of an ascending comparison into this direction. */
    public int apply(int comparison) {
        return this == ASC ? comparison : -comparison;
    }
}
