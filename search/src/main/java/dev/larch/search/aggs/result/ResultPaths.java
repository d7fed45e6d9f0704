package dev.larch.search.aggs.result;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Follows a path through final results to a number. */
public final class ResultPaths {
    public static final String COUNT = "_count";
    public static final String KEY = "_key";
    private static final String EXPECTED =
            "buckets_path must reference either a number value or a single value numeric metric aggregation";

    private ResultPaths() {}

    /** Returns null where the path names a result that this bucket lacks, such as the first derivative. */
    public static @Nullable Double resolve(Bucket bucket, String path) {
        if (!path.equals(KEY)) {
            return resolve(bucket.docCount(), bucket.results(), path);
        }
        if (bucket.key() instanceof Number number) {
            return number.doubleValue();
        }
        throw invalid(", got: [String] at aggregation [_key]");
    }

    public static @Nullable Double resolve(long docCount, NamedResults results, String path) {
        if (path.equals(COUNT) || (path.equals("doc_count") && !results.has(path))) {
            return (double) docCount;
        }
        PathStep step = PathStep.first(path, results::has);
        AggregationResult result = results.get(step.name());
        return result == null ? null : inside(result, step);
    }

    private static @Nullable Double inside(AggregationResult result, PathStep step) {
        String remainder = step.remainder();
        return switch (result) {
            case MetricResult metric -> metric(metric, step);
            case SingleBucketResult single ->
                resolve(single.docCount(), single.results(), remainder == null ? COUNT : remainder);
            case BucketsResult several -> inBuckets(several, step);
            default -> throw invalid(", got: [" + result.typeName() + "] at aggregation [" + step.name() + "]");
        };
    }

    /** The number that a step names in a metric. */
    public static double metric(MetricResult metric, PathStep step) {
        String key = step.remainder();
        if (key == null && !metric.isSingleValued()) {
            throw invalid(", but [" + step.name() + "] contains multiple values. Please specify which to use.");
        }
        return metric.metric(key == null ? SingleValueResult.VALUE : key);
    }

    private static @Nullable Double inBuckets(BucketsResult result, PathStep step) {
        if ("_bucket_count".equals(step.remainder())) {
            return (double) result.buckets().size();
        }
        String key = step.key();
        if (key == null || key.length() < 2 || !key.startsWith("'") || !key.endsWith("'")) {
            String found = step.remainder() == null ? describe(result) : "Object[]";
            throw invalid(", got: [" + found + "] at aggregation [" + step.name() + "]");
        }
        String wanted = key.substring(1, key.length() - 1);
        for (Bucket bucket : result.buckets()) {
            if (bucket.keyText().equals(wanted)) {
                return resolve(bucket, Objects.requireNonNullElse(step.rest(), COUNT));
            }
        }
        return null;
    }

    private static String describe(BucketsResult result) {
        return switch (result.typeName()) {
            case "lterms" -> "LongTerms";
            case "dterms" -> "DoubleTerms";
            case "sterms" -> "StringTerms";
            default -> result.typeName();
        };
    }

    private static LarchException invalid(String detail) {
        return ErrorCode.AGGREGATION_EXECUTION.error(EXPECTED + detail).withStatus(400);
    }
}
