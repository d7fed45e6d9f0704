package dev.larch.search.aggs.histogram;

import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.values.ValuesSource;
import org.apache.lucene.util.NumericUtils;

/** Buckets of one width over codes of the kind DOUBLE. The key of a bucket is how many widths it lies from the offset. */
public record NumberRounding(double interval, double offset) implements Rounding {
    /** Keys stay where a double can tell neighbours apart. */
    private static final double MAX_KEY = 0x1p52;

    public static NumberRounding parse(AggregationOptions options) {
        double interval = options.fields().doubleValue("interval", 0);
        options.require(
                interval > 0 && Double.isFinite(interval),
                "interval",
                "[interval] must be >0 for histogram aggregation [" + options.name() + "]");
        return new NumberRounding(interval, options.fields().doubleValue("offset", 0));
    }

    @Override
    public long round(long code) {
        double value = NumericUtils.sortableLongToDouble(code);
        return (long) Math.clamp(Math.floor((value - offset) / interval), -MAX_KEY, MAX_KEY);
    }

    @Override
    public long next(long key) {
        return key + 1;
    }

    @Override
    public long start(long key) {
        return ValuesSource.encode(shown(key));
    }

    @Override
    public Double shown(long key) {
        return (double) key * interval + offset;
    }
}
