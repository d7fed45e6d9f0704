package dev.larch.search.aggs.metric;

import dev.larch.index.geo.GeoPoint;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.result.DocumentResult;
import dev.larch.search.aggs.values.ValueBatch;
import dev.larch.search.aggs.values.ValuesAggregator;
import dev.larch.search.aggs.values.ValuesRequest;
import dev.larch.search.aggs.values.ValuesSource;
import dev.larch.search.aggs.values.ValuesUse;
import java.io.IOException;
import java.util.List;

/** {@code geo_centroid}: the mean latitude and longitude of the points. */
public record GeoCentroidSpec(ValuesRequest values) implements AggregationSpec {
    /** A count of points and sums of their coordinates. */
    public record Share(long count, double latitudes, double longitudes) implements Partial {}

    public static GeoCentroidSpec parse(AggregationOptions options) {
        return new GeoCentroidSpec(ValuesRequest.parse(options));
    }

    @Override
    public Shape shape() {
        return Shape.DOCUMENT;
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        return new GeoCentroidAggregator(site, values.resolve(site, ValuesUse.POINTS));
    }

    @Override
    public Partial merge(List<Partial> partials, Merging merging) {
        List<Share> shares = Partial.all(Share.class, partials);
        return new Share(
                shares.stream().mapToLong(Share::count).sum(),
                shares.stream().mapToDouble(Share::latitudes).sum(),
                shares.stream().mapToDouble(Share::longitudes).sum());
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        Share share = (Share) partial;
        long count = share.count;
        double lat = share.latitudes / (double) count;
        double lon = share.longitudes / (double) count;
        return new DocumentResult("geo_centroid", out -> {
            if (count > 0) {
                GeoBoundsSpec.writePoint(out, "location", lat, lon);
            }
            out.field("count", count);
        });
    }

    private static final class GeoCentroidAggregator extends ValuesAggregator {
        private final Sums latitudes = new Sums(memory);
        private final Sums longitudes = new Sums(memory);
        private long[] counts = new long[0];

        GeoCentroidAggregator(AggregatorSite site, ValuesSource source) {
            super(site, source);
        }

        @Override
        protected void collect(ValueBatch batch, int[] owners, long ownerCount) {
            counts = memory.grow(counts, ownerCount);
            for (int entry = 0; entry < batch.size; entry++) {
                counts[owners[entry]]++;
                latitudes.add(owners[entry], GeoPoint.decodeLat(batch.codes[entry]));
                longitudes.add(owners[entry], GeoPoint.decodeLon(batch.codes[entry]));
            }
        }

        @Override
        public Partial build(int owner) {
            return new Share(owner < counts.length ? counts[owner] : 0, latitudes.get(owner), longitudes.get(owner));
        }
    }
}
