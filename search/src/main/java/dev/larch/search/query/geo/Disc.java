package dev.larch.search.query.geo;

import dev.larch.index.geo.GeoPoint;
import org.apache.lucene.geo.GeoEncodingUtils;
import org.apache.lucene.geo.GeoUtils;
import org.apache.lucene.geo.Rectangle;
import org.apache.lucene.index.PointValues;
import org.apache.lucene.util.SloppyMath;

/** A circle on the globe, tested against coordinates as Lucene encodes them. The box around it rules most out. */
final class Disc {
    private final GeoPoint center;
    private final double sortKey;
    private final double axisLatitude;
    private final int south;
    private final int north;
    private final int west;
    private final int east;
    private final boolean crossesDateLine;

    Disc(GeoPoint center, double meters) {
        Rectangle box = Rectangle.fromPointDistance(center.lat(), center.lon(), meters);
        this.center = center;
        this.sortKey = GeoUtils.distanceQuerySortKey(meters);
        this.axisLatitude = Rectangle.axisLat(center.lat(), meters);
        this.south = GeoEncodingUtils.encodeLatitude(box.minLat);
        this.north = GeoEncodingUtils.encodeLatitude(box.maxLat);
        this.west = GeoEncodingUtils.encodeLongitude(box.minLon);
        this.east = GeoEncodingUtils.encodeLongitude(box.maxLon);
        this.crossesDateLine = box.crossesDateline();
    }

    boolean contains(int latitude, int longitude) {
        return !outsideBox(latitude, latitude, longitude, longitude)
                && SloppyMath.haversinSortKey(
                                GeoEncodingUtils.decodeLatitude(latitude),
                                GeoEncodingUtils.decodeLongitude(longitude),
                                center.lat(),
                                center.lon())
                        <= sortKey;
    }

    PointValues.Relation relate(int minLatitude, int maxLatitude, int minLongitude, int maxLongitude) {
        if (outsideBox(minLatitude, maxLatitude, minLongitude, maxLongitude)) {
            return PointValues.Relation.CELL_OUTSIDE_QUERY;
        }
        return GeoUtils.relate(
                GeoEncodingUtils.decodeLatitude(minLatitude),
                GeoEncodingUtils.decodeLatitude(maxLatitude),
                GeoEncodingUtils.decodeLongitude(minLongitude),
                GeoEncodingUtils.decodeLongitude(maxLongitude),
                center.lat(),
                center.lon(),
                sortKey,
                axisLatitude);
    }

    private boolean outsideBox(int minLatitude, int maxLatitude, int minLongitude, int maxLongitude) {
        if (maxLatitude < south || minLatitude > north) {
            return true;
        }
        return crossesDateLine
                ? maxLongitude < west && minLongitude > east
                : maxLongitude < west || minLongitude > east;
    }
}
