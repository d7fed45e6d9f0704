package dev.larch.search.aggs.pipeline;

import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.result.Bucket;
import dev.larch.search.aggs.result.ResultPaths;

/** What a pipeline makes of a bucket that has no documents or no value. */
public enum GapPolicy {
    SKIP,
    INSERT_ZEROS;

    static GapPolicy parse(AggregationOptions options) {
        return options.fields().choice("gap_policy", SKIP);
    }

    /** The number at a path, or NaN for a gap that is skipped. */
    double read(Bucket bucket, String path) {
        Double value = ResultPaths.resolve(bucket, path);
        boolean isCount = path.endsWith(ResultPaths.COUNT);
        if (value != null && Double.isFinite(value) && (bucket.docCount() > 0 || isCount)) {
            return value;
        }
        return this == INSERT_ZEROS ? 0 : Double.NaN;
    }
}
