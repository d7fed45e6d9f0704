package dev.larch.search.aggs.pipeline;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.search.aggs.bucket.BucketOrder;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.Direction;
import dev.larch.search.aggs.core.PipelineRequest;
import dev.larch.search.aggs.core.PipelineSpec;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.Bucket;
import dev.larch.search.aggs.result.BucketKeys;
import dev.larch.search.aggs.result.BucketsResult;
import dev.larch.search.aggs.result.ResultPaths;
import java.util.ArrayList;
import java.util.List;

/**
 * {@code bucket_sort}: sorts the buckets of its parent and keeps a page of them. A gap sorts last in either direction,
 * and a bucket that has a gap for every criterion is left out.
 */
public record BucketSortSpec(List<SortPath> sort, int from, int size, GapPolicy gaps) implements PipelineSpec.Parent {
    /** One criterion of the sort. */
    public record SortPath(String path, boolean descending) {}

    public static BucketSortSpec parse(AggregationOptions options) {
        List<SortPath> sort = new ArrayList<>();
        for (Json criterion : options.fields().list("sort")) {
            if (criterion instanceof JsonObject object) {
                object.forEach((path, order) -> sort.add(new SortPath(path, isDescending(order))));
            } else {
                sort.add(new SortPath(criterion.asString("sort"), false));
            }
        }
        int from = (int) Math.min(Integer.MAX_VALUE, options.notNegative("from", 0L));
        if (sort.isEmpty() && from == 0 && !options.fields().has("size")) {
            throw LarchException.validation("[" + options.name() + "] is configured to perform nothing. "
                    + "Please set either of [sort, size, from] to use bucket_sort");
        }
        return new BucketSortSpec(sort, from, options.positive("size", Integer.MAX_VALUE), GapPolicy.parse(options));
    }

    private static boolean isDescending(Json order) {
        JsonObject options = order instanceof JsonObject object ? object : JsonObject.of("order", order);
        JsonFields fields = options.fields("sort");
        boolean descending = fields.choice("order", Direction.ASC) == Direction.DESC;
        fields.finish();
        return descending;
    }

    @Override
    public List<String> paths() {
        return sort.stream().map(SortPath::path).toList();
    }

    @Override
    public boolean needsSeries() {
        return false;
    }

    @Override
    public List<Bucket> apply(PipelineRequest self, BucketsResult parent, Reduction reduction) {
        return parent.buckets().stream()
                .map(bucket -> new Ranked(
                        bucket,
                        sort.stream().map(criterion -> value(bucket, criterion)).toList()))
                .filter(ranked -> sort.isEmpty() || !ranked.values.stream().allMatch(BucketSortSpec::isGap))
                .sorted(this::compare)
                .skip(from)
                .limit(size)
                .map(Ranked::bucket)
                .toList();
    }

    private Object value(Bucket bucket, SortPath criterion) {
        return criterion.path.equals(ResultPaths.KEY) ? bucket.key() : gaps.read(bucket, criterion.path);
    }

    private int compare(Ranked left, Ranked right) {
        for (int index = 0; index < sort.size(); index++) {
            int order = compare(left.values.get(index), right.values.get(index), sort.get(index));
            if (order != 0) {
                return order;
            }
        }
        return 0;
    }

    private static int compare(Object left, Object right, SortPath criterion) {
        Direction direction = criterion.descending ? Direction.DESC : Direction.ASC;
        if (left instanceof Double first && right instanceof Double second) {
            return BucketOrder.compareMetrics(first, second, direction);
        }
        return direction.apply(BucketKeys.compare(left, right));
    }

    private static boolean isGap(Object value) {
        return value instanceof Double number && number.isNaN();
    }

    private record Ranked(Bucket bucket, List<Object> values) {}
}
