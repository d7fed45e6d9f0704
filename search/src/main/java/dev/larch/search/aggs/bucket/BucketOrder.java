package dev.larch.search.aggs.bucket;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.search.aggs.core.AggregationLevel;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.Direction;
import dev.larch.search.aggs.core.PartialBucket;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.ResultPaths;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The order of buckets: by count, key or the numbers inside them, with the key as the last word. */
public record BucketOrder(List<Criterion> criteria) {
    public static final BucketOrder BY_KEY = new BucketOrder(List.of(new Criterion(ResultPaths.KEY, Direction.ASC)));
    public static final BucketOrder BY_COUNT =
            new BucketOrder(List.of(new Criterion(ResultPaths.COUNT, Direction.DESC)));

    private static final double[] NO_METRICS = new double[0];

    /** One thing to order by. */
    public record Criterion(String path, Direction direction) {
        boolean isMetric() {
            return !path.equals(ResultPaths.KEY) && !path.equals(ResultPaths.COUNT);
        }
    }

    /** A bucket with what it is ordered by. */
    public interface Ranked {
        long docCount();

        /** A number for each criterion that names one, at the position of the criterion. */
        double[] metrics();
    }

    public static BucketOrder parse(AggregationOptions options, BucketOrder fallback) {
        List<Criterion> criteria = new ArrayList<>();
        for (Json given : options.fields().list("order")) {
            JsonObject object = given.asObject("order");
            options.require(!object.isEmpty(), "order", "Must specify at least one field for [order]");
            object.forEach((path, direction) -> criteria.add(new Criterion(
                    currentName(path), Scalars.parseChoice(Direction.class, direction.asString(path), "order"))));
        }
        return criteria.isEmpty() ? fallback : new BucketOrder(criteria);
    }

    private static String currentName(String path) {
        if (path.equals("_term") || path.equals("_time")) {
            RequestScope.warn("Deprecated aggregation order key [" + path + "] used, replaced by [_key]");
            return ResultPaths.KEY;
        }
        return path;
    }

    public boolean isByKey() {
        return criteria.getFirst().path.equals(ResultPaths.KEY);
    }

    public boolean isByCountDescending() {
        return criteria.getFirst().equals(BY_COUNT.criteria.getFirst());
    }

    /** Resolves the paths, or refuses them; null stands at a criterion that is the count or the key. */
    public List<@Nullable OrderPath> paths(AggregationLevel inner) {
        List<@Nullable OrderPath> paths = new ArrayList<>();
        criteria.forEach(
                criterion -> paths.add(criterion.isMetric() ? OrderPath.resolve(inner, criterion.path) : null));
        return paths;
    }

    /** The numbers of a bucket, for {@link Ranked#metrics}. */
    public static double[] metrics(List<@Nullable OrderPath> paths, ToDoubleFunction<OrderPath> reader) {
        double[] metrics = NO_METRICS;
        for (int index = 0; index < paths.size(); index++) {
            OrderPath path = paths.get(index);
            if (path != null) {
                metrics = metrics.length == 0 ? new double[paths.size()] : metrics;
                metrics[index] = reader.applyAsDouble(path);
            }
        }
        return metrics;
    }

    public <T extends Ranked> Comparator<T> comparator(Comparator<T> byKey) {
        Comparator<T> order = byKey;
        for (int index = criteria.size() - 1; index >= 0; index--) {
            order = comparator(index, byKey).thenComparing(order);
        }
        return order;
    }

    private <T extends Ranked> Comparator<T> comparator(int index, Comparator<T> byKey) {
        Direction direction = criteria.get(index).direction;
        return switch (criteria.get(index).path) {
            case ResultPaths.KEY -> (left, right) -> direction.apply(byKey.compare(left, right));
            case ResultPaths.COUNT -> (left, right) -> direction.apply(Long.compare(left.docCount(), right.docCount()));
            default -> (left, right) -> compareMetrics(left.metrics()[index], right.metrics()[index], direction);
        };
    }

    /** A bucket without the number comes last in either direction. */
    public static int compareMetrics(double left, double right, Direction direction) {
        if (Double.isNaN(left) || Double.isNaN(right)) {
            return Boolean.compare(Double.isNaN(left), Double.isNaN(right));
        }
        return direction.apply(Double.compare(left, right));
    }

    /** Orders merged buckets, which come in the order of their keys. */
    public List<PartialBucket> sort(List<PartialBucket> buckets, Reduction reduction) {
        if (equals(BY_KEY)) {
            return buckets;
        }
        List<@Nullable OrderPath> paths = paths(reduction.inner());
        List<Merged> ranked = new ArrayList<>();
        for (PartialBucket bucket : buckets) {
            ranked.add(new Merged(bucket, ranked.size(), metrics(paths, path -> path.read(bucket, reduction))));
        }
        ranked.sort(comparator(Comparator.comparingInt(Merged::keyRank)));
        return ranked.stream().map(Merged::bucket).toList();
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record Merged(PartialBucket bucket, int keyRank, double[] metrics) implements Ranked {
        @Override
        public long docCount() {
            return bucket.docCount();
        }
    }
}
