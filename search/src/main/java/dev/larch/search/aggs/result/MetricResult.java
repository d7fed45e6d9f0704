package dev.larch.search.aggs.result;

import dev.larch.common.error.LarchException;

/** A result with numbers by which buckets can be ordered and that pipelines can read. */
public interface MetricResult extends AggregationResult {
    /** Whether it has one number, which a path need not name. */
    default boolean isSingleValued() {
        return false;
    }

    /** The number of a name such as {@code avg} or {@code 99.0}; not finite if there were no values. */
    double metric(String key);

    static LarchException unknownMetric(String key, String typeName) {
        return LarchException.illegalArgument("Unknown value [" + key + "] in [" + typeName + "] aggregation");
    }
}
