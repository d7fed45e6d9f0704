package dev.larch.search.aggs.metric;

import dev.larch.common.json.JsonWriter;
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

/** {@code geo_bounds}: the smallest box around the points, which may cross the date line if it may wrap. */
public record GeoBoundsSpec(ValuesRequest values, boolean wrapLongitude) implements AggregationSpec {
    /** The extremes of latitude, and of longitude in each hemisphere. */
    public record Share(Extent latitudes, Extent west, Extent east) implements Partial {
        static final Share NONE = new Share(Extent.NONE, Extent.NONE, Extent.NONE);

        Share plus(Share other) {
            return new Share(latitudes.plus(other.latitudes), west.plus(other.west), east.plus(other.east));
        }
    }

    /** The least and greatest of some numbers. */
    public record Extent(double min, double max) {
        static final Extent NONE = new Extent(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

        Extent plus(Extent other) {
            return new Extent(Math.min(min, other.min), Math.max(max, other.max));
        }

        boolean isEmpty() {
            return min > max;
        }
    }

    public static GeoBoundsSpec parse(AggregationOptions options) {
        return new GeoBoundsSpec(ValuesRequest.parse(options), options.fields().bool("wrap_longitude", true));
    }

    @Override
    public Shape shape() {
        return Shape.DOCUMENT;
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        return new GeoBoundsAggregator(site, values.resolve(site, ValuesUse.POINTS));
    }

    @Override
    public Partial merge(List<Partial> partials, Merging merging) {
        return Partial.all(Share.class, partials).stream().reduce(Share.NONE, Share::plus);
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        Share all = (Share) partial;
        Extent longitudes = all.west.plus(all.east);
        boolean wraps = wrapLongitude
                && !all.west.isEmpty()
                && !all.east.isEmpty()
                && (180 - all.east.min) + (180 + all.west.max) < longitudes.max - longitudes.min;
        return new DocumentResult("geo_bounds", out -> {
            if (!longitudes.isEmpty()) {
                out.beginObject("bounds");
                writePoint(out, "top_left", all.latitudes.max, wraps ? all.east.min : longitudes.min);
                writePoint(out, "bottom_right", all.latitudes.min, wraps ? all.west.max : longitudes.max);
                out.endObject();
            }
        });
    }

    static void writePoint(JsonWriter out, String name, double lat, double lon) {
        out.beginObject(name).field("lat", lat).field("lon", lon).endObject();
    }

    private static final class GeoBoundsAggregator extends ValuesAggregator {
        /** For each owner: the latitudes, the western longitudes, the eastern ones. */
        private static final int EXTENTS = 3;

        private double[] minimums = new double[0];
        private double[] maximums = new double[0];

        GeoBoundsAggregator(AggregatorSite site, ValuesSource source) {
            super(site, source);
        }

        @Override
        protected void collect(ValueBatch batch, int[] owners, long ownerCount) {
            long length = EXTENTS * ownerCount;
            minimums = memory.grow(minimums, length, Double.POSITIVE_INFINITY);
            maximums = memory.grow(maximums, length, Double.NEGATIVE_INFINITY);
            for (int entry = 0; entry < batch.size; entry++) {
                double lon = GeoPoint.decodeLon(batch.codes[entry]);
                include(EXTENTS * owners[entry], GeoPoint.decodeLat(batch.codes[entry]));
                include(EXTENTS * owners[entry] + (lon < 0 ? 1 : 2), lon);
            }
        }

        private void include(int slot, double degrees) {
            minimums[slot] = Math.min(minimums[slot], degrees);
            maximums[slot] = Math.max(maximums[slot], degrees);
        }

        @Override
        public Partial build(int owner) {
            long first = (long) EXTENTS * owner;
            return new Share(extent(first), extent(first + 1), extent(first + 2));
        }

        private Extent extent(long slot) {
            return slot < minimums.length ? new Extent(minimums[(int) slot], maximums[(int) slot]) : Extent.NONE;
        }
    }
}
