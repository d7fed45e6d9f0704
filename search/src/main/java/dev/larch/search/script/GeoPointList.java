package dev.larch.search.script;

import dev.larch.index.geo.GeoHashes;
import dev.larch.index.geo.GeoPoint;
import dev.larch.script.ScriptGeoPoint;
import java.util.stream.IntStream;

/** A document's points, with the distances in meters from the first of them. */
final class GeoPointList extends FieldValueList {
    GeoPointList(Object[] points) {
        super(points);
    }

    public double getLat() {
        return point(0).lat();
    }

    public double getLon() {
        return point(0).lon();
    }

    public double[] getLats() {
        return IntStream.range(0, size())
                .mapToDouble(index -> point(index).lat())
                .toArray();
    }

    public double[] getLons() {
        return IntStream.range(0, size())
                .mapToDouble(index -> point(index).lon())
                .toArray();
    }

    public double arcDistance(double lat, double lon) {
        return GeoPoint.arcDistance(getLat(), getLon(), lat, lon);
    }

    public double arcDistanceWithDefault(double lat, double lon, double fallback) {
        return isEmpty() ? fallback : arcDistance(lat, lon);
    }

    public double planeDistance(double lat, double lon) {
        return GeoPoint.planeDistance(getLat(), getLon(), lat, lon);
    }

    public double planeDistanceWithDefault(double lat, double lon, double fallback) {
        return isEmpty() ? fallback : planeDistance(lat, lon);
    }

    public double geohashDistance(String geohash) {
        GeoPoint corner = GeoHashes.southWest(geohash);
        return arcDistance(corner.lat(), corner.lon());
    }

    public double geohashDistanceWithDefault(String geohash, double fallback) {
        return isEmpty() ? fallback : geohashDistance(geohash);
    }

    private ScriptGeoPoint point(int index) {
        return (ScriptGeoPoint) get(index);
    }
}
