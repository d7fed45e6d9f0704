package dev.larch.search.aggs.metric;

/** The metrics that follow from the count, extremes and sums of the values. */
public enum Statistic {
    MIN,
    MAX,
    SUM,
    AVG,
    VALUE_COUNT,
    STATS,
    EXTENDED_STATS;

    boolean needsCount() {
        return this != MIN && this != MAX && this != SUM;
    }

    boolean needsSum() {
        return this != MIN && this != MAX && this != VALUE_COUNT;
    }

    boolean needsExtremes() {
        return this != SUM && this != AVG && this != VALUE_COUNT;
    }
}
