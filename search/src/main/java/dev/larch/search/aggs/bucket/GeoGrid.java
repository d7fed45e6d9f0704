package dev.larch.search.aggs.bucket;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.geo.GeoHashes;
import dev.larch.index.geo.GeoPoint;
import dev.larch.index.geo.GeoTiles;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.values.LeafValues;
import dev.larch.search.query.dsl.QueryParsers;
import dev.larch.search.query.geo.GeoBoundingBoxSpec;
import org.jspecify.annotations.Nullable;

/**
 * A division of the Earth into cells: geohashes of a length, or map tiles of a zoom level.
 *
 * @param bounds the box outside which points are left out
 */
public record GeoGrid(
        boolean tiles, int precision, @Nullable GeoBoundingBoxSpec bounds) {
    public static GeoGrid parse(AggregationOptions options) {
        boolean tiles = options.type().equals("geotile_grid");
        JsonFields fields = options.fields();
        int precision = tiles
                ? GeoTiles.checkZoom(fields.integer("precision", 7))
                : GeoHashes.parsePrecision(fields.string("precision", "5"));
        JsonObject bounds = fields.object("bounds");
        if (bounds == null) {
            return new GeoGrid(tiles, precision, null);
        }
        Json query = JsonObject.of("geo_bounding_box", JsonObject.of("bounds", bounds));
        return new GeoGrid(tiles, precision, (GeoBoundingBoxSpec) QueryParsers.parse(query));
    }

    /** Turns points into cells. */
    public LeafValues cells(LeafValues points) {
        return points.then(batch -> {
            if (bounds != null) {
                batch.retain(point -> contains(bounds, GeoPoint.decode(point)));
            }
            batch.map(point -> cell(GeoPoint.decodeLat(point), GeoPoint.decodeLon(point)));
            batch.sortRows();
        });
    }

    private static boolean contains(GeoBoundingBoxSpec box, GeoPoint point) {
        boolean eastOfLeft = point.lon() >= box.topLeft().lon();
        boolean westOfRight = point.lon() <= box.bottomRight().lon();
        boolean crossesDateLine = box.topLeft().lon() > box.bottomRight().lon();
        return point.lat() <= box.topLeft().lat()
                && point.lat() >= box.bottomRight().lat()
                && (crossesDateLine ? eastOfLeft || westOfRight : eastOfLeft && westOfRight);
    }

    private long cell(double lat, double lon) {
        return tiles ? GeoTiles.encode(lat, lon, precision) : GeoHashes.encode(lat, lon, precision);
    }

    public String name(long cell) {
        return tiles ? GeoTiles.toText(cell) : GeoHashes.toText(cell);
    }
}
