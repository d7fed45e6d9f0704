package dev.larch.search.aggs.result;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonWriter;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The answer of an aggregation that makes several buckets.
 *
 * @param keyed whether the buckets are printed as an object rather than an array
 * @param before members that precede the buckets
 * @param after members that follow them
 * @param successor for a histogram, makes the empty bucket that would follow a given one
 */
public record BucketsResult(
        String typeName,
        List<Bucket> buckets,
        boolean keyed,
        JsonObject before,
        JsonObject after,
        @Nullable UnaryOperator<Bucket> successor)
        implements AggregationResult {
    public static BucketsResult of(String typeName, List<Bucket> buckets, boolean keyed) {
        return new BucketsResult(typeName, buckets, keyed, JsonObject.EMPTY, JsonObject.EMPTY, null);
    }

    public static BucketsResult of(String typeName, JsonObject before, List<Bucket> buckets) {
        return new BucketsResult(typeName, buckets, false, before, JsonObject.EMPTY, null);
    }

    public BucketsResult withBuckets(List<Bucket> others) {
        return new BucketsResult(typeName, others, keyed, before, after, successor);
    }

    @Override
    public void writeMembers(JsonWriter out, boolean typedKeys) {
        out.members(before).name("buckets");
        if (keyed) {
            out.beginObject();
            buckets.forEach(bucket -> write(out.name(bucket.keyText()), bucket, typedKeys));
            out.endObject();
        } else {
            out.beginArray();
            buckets.forEach(bucket -> write(out, bucket, typedKeys));
            out.endArray();
        }
        out.members(after);
    }

    private static void write(JsonWriter out, Bucket bucket, boolean typedKeys) {
        out.beginObject();
        bucket.head().accept(out);
        bucket.results().writeMembers(out, typedKeys);
        out.endObject();
    }
}
