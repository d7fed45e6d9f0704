package dev.larch.search.aggs.bucket;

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
import dev.larch.search.aggs.values.CodeRange;
import dev.larch.search.aggs.values.LeafValues;
import dev.larch.search.aggs.values.ValuesRequest;
import dev.larch.search.aggs.values.ValuesSource;
import dev.larch.search.aggs.values.ValuesUse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.lucene.index.LeafReaderContext;

/** {@code geohash_grid} and {@code geotile_grid}: the cells that hold the most documents. */
public record GeoGridSpec(ValuesRequest values, GeoGrid grid, int size, int shardSize) implements AggregationSpec {
    private static final int DEFAULT_SIZE = 10_000;

    public static GeoGridSpec parse(AggregationOptions options) {
        int size = options.positive("size", DEFAULT_SIZE);
        return new GeoGridSpec(
                ValuesRequest.parse(options), GeoGrid.parse(options), size, Best.shardSize(size, options.shardSize()));
    }

    @Override
    public Shape shape() {
        return Shape.BUCKETS;
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        return new GeoGridAggregator(site, values.resolve(site, ValuesUse.POINTS), grid, shardSize);
    }

    @Override
    public Partial merge(List<Partial> partials, Merging merging) {
        return BucketShare.merge(partials, merging);
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        List<Bucket> buckets = BucketShare.inKeyOrder(partial).reversed().stream()
                .sorted(Comparator.comparingLong(PartialBucket::docCount).reversed())
                .limit(size)
                .map(bucket -> BucketShare.finish(bucket, grid.name((Long) bucket.key()), reduction))
                .toList();
        return BucketsResult.of(grid.tiles() ? "geotile_grid" : "geohash_grid", buckets, false);
    }

    private static final class GeoGridAggregator extends TopBucketsAggregator<TopBucketsAggregator.Plain> {
        private final ValuesSource points;
        private final GeoGrid grid;
        private final int shardSize;

        GeoGridAggregator(AggregatorSite site, ValuesSource points, GeoGrid grid, int shardSize) throws IOException {
            super(site, CodeRange.UNKNOWN);
            this.points = points;
            this.grid = grid;
            this.shardSize = shardSize;
        }

        @Override
        protected LeafValues keys(LeafReaderContext leaf) throws IOException {
            return grid.cells(points.forLeaf(leaf));
        }

        @Override
        protected List<Plain> choose(int owner) {
            Comparator<Plain> ascending = Comparator.<Plain>comparingLong(cell -> count(cell.bucket()))
                    .thenComparingLong(cell -> key(cell.bucket()));
            Best<Plain> best = new Best<>(shardSize, ascending.reversed());
            Arrays.stream(bucketsOf(owner)).mapToObj(Plain::new).forEach(best::offer);
            return best.toList();
        }

        @Override
        public Partial build(int owner) throws IOException {
            List<PartialBucket> buckets = new ArrayList<>();
            for (Plain cell : chosen(owner)) {
                buckets.add(inner.bucket(key(cell.bucket()), count(cell.bucket()), cell.bucket()));
            }
            return new BucketShare(buckets);
        }
    }
}
