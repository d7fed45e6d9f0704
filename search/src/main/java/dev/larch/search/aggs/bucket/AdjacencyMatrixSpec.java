package dev.larch.search.aggs.bucket;

import dev.larch.common.error.LarchException;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregationSettings;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.result.Bucket;
import dev.larch.search.aggs.result.BucketsResult;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;

/** {@code adjacency_matrix}: a bucket for each query and each pair of queries that any document matches. */
public record AdjacencyMatrixSpec(FiltersSpec named, String separator) implements AggregationSpec {
    public static AdjacencyMatrixSpec parse(AggregationOptions options) {
        options.fields().required("filters").asObject("filters");
        return new AdjacencyMatrixSpec(
                FiltersSpec.parse(options), options.fields().string("separator", "&"));
    }

    @Override
    public Shape shape() {
        return Shape.BUCKETS;
    }

    /** The key of a pair is its cell in the matrix, and that of a single filter its cell on the diagonal. */
    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        int size = named.filters().size();
        int limit = AggregationSettings.MAX_ADJACENCY_FILTERS.get(
                site.context().queries().schema().settings());
        if (size > limit) {
            throw LarchException.illegalArgument("Number of filters is too large, must be less than or equal to: ["
                    + limit + "] but was [" + size + "].This limit can be set by changing the ["
                    + AggregationSettings.MAX_ADJACENCY_FILTERS.key() + "] index level setting.");
        }
        return new FiltersAggregator(
                site, named.filters(), Math.multiplyExact(size, size), false, (row, matched, count, keys) -> {
                    for (int first = 0; first < count; first++) {
                        for (int second = first; second < count; second++) {
                            keys.add(row, (long) matched[first] * size + matched[second]);
                        }
                    }
                });
    }

    @Override
    public Partial merge(List<Partial> partials, Merging merging) {
        return BucketShare.merge(partials, merging);
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        List<Bucket> buckets = BucketShare.inKeyOrder(partial).stream()
                .map(bucket -> BucketShare.finish(bucket, name((Long) bucket.key()), reduction))
                .sorted(Comparator.comparing(Bucket::keyText))
                .toList();
        return BucketsResult.of("adjacency_matrix", buckets, false);
    }

    private String name(long cell) {
        List<String> names = named.names();
        int first = (int) (cell / names.size());
        int second = (int) (cell % names.size());
        return first == second ? names.get(first) : names.get(first) + separator + names.get(second);
    }
}
