package dev.larch.search.aggs.pipeline;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.PipelineSpec;
import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.result.BucketsResult;
import dev.larch.search.aggs.result.Moments;
import dev.larch.search.aggs.result.NamedResults;
import dev.larch.search.aggs.result.PathStep;
import dev.larch.search.aggs.result.PercentilesResult;
import dev.larch.search.aggs.result.ResultPaths;
import dev.larch.search.aggs.result.SingleBucketResult;
import dev.larch.search.aggs.result.SingleValueResult;
import dev.larch.search.aggs.result.StatsResult;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;

/**
 * The pipelines that sum up one number over the buckets of a sibling, from {@code avg_bucket} to
 * {@code percentiles_bucket}.
 */
public record BucketMetricSpec(String type, PipelineInput input, double sigma, List<Double> percents, boolean keyed)
        implements PipelineSpec.Sibling {
    public static BucketMetricSpec parse(AggregationOptions options) {
        String type = options.type();
        boolean percentiles = type.equals("percentiles_bucket");
        return new BucketMetricSpec(
                type,
                PipelineInput.parse(options),
                type.equals("extended_stats_bucket") ? options.notNegative("sigma", 2.0) : 0,
                percentiles ? options.percents() : List.of(),
                percentiles && options.fields().bool("keyed", true));
    }

    @Override
    public List<String> paths() {
        return List.of(input.path());
    }

    @Override
    public AggregationResult compute(NamedResults siblings) {
        List<Sample> samples = samples(siblings, input.path());
        Moments moments = Moments.NONE;
        for (Sample sample : samples) {
            moments = moments.plus(sample.value);
        }
        return switch (type) {
            case "avg_bucket" -> SingleValueResult.simple(moments.average(), input.format());
            case "sum_bucket" -> SingleValueResult.simple(moments.sum(), input.format());
            case "min_bucket" -> extreme(samples, moments.min());
            case "max_bucket" -> extreme(samples, moments.max());
            case "stats_bucket" -> new StatsResult(type, moments, null, input.format());
            case "extended_stats_bucket" -> new StatsResult(type, moments, sigma, input.format());
            default -> percentiles(samples);
        };
    }

    private List<Sample> samples(NamedResults results, String path) {
        PathStep step = PathStep.first(path, results::has);
        String inside = Objects.requireNonNullElse(step.remainder(), ResultPaths.COUNT);
        AggregationResult result = results.get(step.name());
        if (result instanceof SingleBucketResult single) {
            return samples(single.results(), inside);
        }
        if (!(result instanceof BucketsResult several)) {
            throw LarchException.validation("The first aggregation in buckets_path must be a multi-bucket aggregation, "
                    + "but [" + step.name() + "] is not, in buckets path: " + input.path());
        }
        return several.buckets().stream()
                .map(bucket -> new Sample(bucket.keyText(), input.gaps().read(bucket, inside)))
                .filter(sample -> !Double.isNaN(sample.value))
                .toList();
    }

    private AggregationResult extreme(List<Sample> samples, double value) {
        List<String> keys = samples.stream()
                .filter(sample -> sample.value == value)
                .map(Sample::key)
                .toList();
        return new SingleValueResult("bucket_metric_value", value, input.format(), JsonObject.of("keys", keys));
    }

    private AggregationResult percentiles(List<Sample> samples) {
        double[] sorted = samples.stream().mapToDouble(Sample::value).sorted().toArray();
        DoubleUnaryOperator nearestRank = percent -> sorted.length == 0
                ? Double.NaN
                : sorted[Math.clamp(Math.round(percent / 100 * (sorted.length - 1)), 0, sorted.length - 1)];
        return new PercentilesResult(type, percents, nearestRank, keyed, input.format(), 0);
    }

    private record Sample(String key, double value) {}
}
