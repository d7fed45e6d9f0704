package dev.larch.search.aggs.histogram;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.search.aggs.bucket.BucketOrder;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.values.CodeRange;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * What the two histograms share.
 *
 * @param extended widens the buckets that are returned
 * @param hard narrows the buckets that are made
 */
public record HistogramOptions(long minDocCount, BucketOrder order, boolean keyed, Bounds extended, Bounds hard) {
    /** Two limits as the request gives them. */
    public record Bounds(@Nullable Json min, @Nullable Json max) {
        static Bounds parse(AggregationOptions options, String key) {
            JsonFields fields = options.fields().objectOrEmpty(key).fields(key);
            Bounds bounds = new Bounds(fields.get("min"), fields.get("max"));
            fields.finish();
            return bounds;
        }

        /** The limits as keys; one that is not given is the end of the longs on its side. */
        CodeRange keys(String name, ToLongFunction<Json> minKey, ToLongFunction<Json> maxKey) {
            CodeRange keys = new CodeRange(
                    min == null ? Long.MIN_VALUE : minKey.applyAsLong(min),
                    max == null ? Long.MAX_VALUE : maxKey.applyAsLong(max));
            if (min != null && max != null && minKey.applyAsLong(min) > minKey.applyAsLong(max)) {
                throw LarchException.illegalArgument(
                        "[" + name + ".min][" + min + "] cannot be greater than [" + name + ".max][" + max + "]");
            }
            return keys;
        }
    }

    static HistogramOptions parse(AggregationOptions options) {
        return new HistogramOptions(
                options.notNegative("min_doc_count", 0L),
                BucketOrder.parse(options, BucketOrder.BY_KEY),
                options.fields().bool("keyed", false),
                Bounds.parse(options, "extended_bounds"),
                Bounds.parse(options, "hard_bounds"));
    }
}
