package dev.larch.search.aggs.bucket;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.PartialBucket;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.result.Bucket;
import dev.larch.search.aggs.result.BucketsResult;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.query.dsl.QueryParsers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * {@code filters}: a bucket for each query.
 *
 * @param names in ascending order; empty for anonymous filters
 * @param otherKey the name of a last bucket for the documents that match none, if there is one
 */
public record FiltersSpec(
        List<String> names,
        List<QuerySpec> filters,
        @Nullable String otherKey) implements AggregationSpec {
    public static FiltersSpec parse(AggregationOptions options) {
        JsonFields fields = options.fields();
        Json given = Objects.requireNonNullElse(fields.get("filters"), JsonArray.EMPTY);
        SortedMap<String, Json> named = new TreeMap<>(given instanceof JsonObject object ? object.members() : Map.of());
        Collection<Json> queries = given instanceof JsonObject ? named.values() : given.asList();
        if (queries.isEmpty()) {
            throw LarchException.illegalArgument("[filters] cannot be empty.");
        }
        String otherKey = fields.string("other_bucket_key");
        boolean withOther = fields.bool("other_bucket", otherKey != null);
        return new FiltersSpec(
                List.copyOf(named.keySet()),
                queries.stream()
                        .map(query -> QueryParsers.parse(query, options.lookup()))
                        .toList(),
                withOther ? Objects.requireNonNullElse(otherKey, "_other_") : null);
    }

    @Override
    public Shape shape() {
        return Shape.BUCKETS;
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        int bucketCount = filters.size() + (otherKey == null ? 0 : 1);
        return new FiltersAggregator(site, filters, bucketCount, true, (row, matched, count, keys) -> {
            for (int index = 0; index < count; index++) {
                keys.add(row, matched[index]);
            }
            if (count == 0 && otherKey != null) {
                keys.add(row, filters.size());
            }
        });
    }

    @Override
    public Partial merge(List<Partial> partials, Merging merging) {
        return BucketShare.merge(partials, merging);
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        List<Bucket> buckets = new ArrayList<>();
        for (PartialBucket bucket : BucketShare.inKeyOrder(partial)) {
            int position = buckets.size();
            String name = position < names.size() ? names.get(position) : String.valueOf(position);
            String key = position == filters.size() && otherKey != null ? otherKey : name;
            buckets.add(reduction.finish(bucket, key, out -> out.field("doc_count", bucket.docCount())));
        }
        return BucketsResult.of("filters", buckets, !names.isEmpty());
    }
}
