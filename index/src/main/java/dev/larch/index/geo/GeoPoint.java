package dev.larch.index.geo;

import dev.larch.common.json.Json;
import org.apache.lucene.geo.GeoEncodingUtils;
import org.apache.lucene.geo.GeoUtils;
import org.apache.lucene.util.SloppyMath;

/** A place on Earth, in degrees. The coordinates are not checked: see {@link #isValid} and {@link #normalized}. */
public record GeoPoint(double lat, double lon) {
    /** Reads any of the forms of a point: an object, {@code [lon, lat]}, {@code "lat,lon"}, a geohash or WKT. */
    public static GeoPoint parse(Json json) {
        return GeoPointReader.read(json, true);
    }

    public static GeoPoint parse(Json json, boolean ignoreAltitude) {
        return GeoPointReader.read(json, ignoreAltitude);
    }

    public static GeoPoint parse(String text) {
        return GeoPointReader.read(text, true);
    }

    /** The point that a doc value stands for. */
    public static GeoPoint decode(long encoded) {
        return new GeoPoint(decodeLat(encoded), decodeLon(encoded));
    }

    public static double decodeLat(long encoded) {
        return GeoEncodingUtils.decodeLatitude((int) (encoded >>> 32));
    }

    public static double decodeLon(long encoded) {
        return GeoEncodingUtils.decodeLongitude((int) encoded);
    }

    /** Metres along a great circle. */
    public static double arcDistance(double lat1, double lon1, double lat2, double lon2) {
        return SloppyMath.haversinMeters(lat1, lon1, lat2, lon2);
    }

    /** Metres on a flat projection: faster, and good for short distances away from the poles. */
    public static double planeDistance(double lat1, double lon1, double lat2, double lon2) {
        double east = Math.toRadians(lon2 - lon1) * Math.cos(Math.toRadians((lat1 + lat2) / 2));
        double north = Math.toRadians(lat2 - lat1);
        return Math.sqrt(east * east + north * north) * GeoUtils.EARTH_MEAN_RADIUS_METERS;
    }

    /** The doc value: the latitude in the upper 32 bits and the longitude in the lower. */
    public long encode() {
        return (long) GeoEncodingUtils.encodeLatitude(lat) << 32
                | (GeoEncodingUtils.encodeLongitude(lon) & 0xFFFFFFFFL);
    }

    public boolean isValid() {
        return Math.abs(lat) <= 90 && Math.abs(lon) <= 180;
    }

    /** The same place with coordinates in range; passing a pole leads to the opposite meridian. */
    public GeoPoint normalized() {
        if (isValid()) {
            return this;
        }
        double wrappedLat = wrap(lat);
        if (Math.abs(wrappedLat) <= 90) {
            return new GeoPoint(wrappedLat, wrap(lon));
        }
        return new GeoPoint(Math.copySign(180, wrappedLat) - wrappedLat, wrap(lon + 180));
    }

    /** Brings an angle into the range from -180 to 180. */
    public static double wrap(double degrees) {
        if (Math.abs(degrees) <= 180) {
            return degrees;
        }
        double wrapped = degrees - 360 * Math.floor(degrees / 360);
        return wrapped > 180 ? wrapped - 360 : wrapped;
    }

    @Override
    public String toString() {
        return lat + ", " + lon;
    }
}
