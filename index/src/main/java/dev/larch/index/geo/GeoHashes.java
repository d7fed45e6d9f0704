package dev.larch.index.geo;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.geo.GeoEncodingUtils;
import org.apache.lucene.geo.Rectangle;
import org.apache.lucene.util.BitUtil;

/** Geohashes, as text and as longs. A long holds five bits per character above four bits that give the length. */
public final class GeoHashes {
    public static final int MAX_PRECISION = 12;

    private static final String DIGITS = "0123456789bcdefghjkmnpqrstuvwxyz";
    private static final int BITS_PER_AXIS = 30;
    private static final double EQUATOR_METERS = 2 * Math.PI * 6_378_137.0;

    private GeoHashes() {}

    /** The cell of the given length that holds a point. */
    public static long encode(double lat, double lon, int precision) {
        long column = (GeoEncodingUtils.encodeLongitude(lon) ^ Integer.MIN_VALUE) >>> 2;
        long row = (GeoEncodingUtils.encodeLatitude(lat) ^ Integer.MIN_VALUE) >>> 2;
        long bits = BitUtil.interleave((int) row, (int) column);
        return (bits >>> (5 * (MAX_PRECISION - precision))) << 4 | precision;
    }

    public static String toText(long cell) {
        char[] text = new char[(int) (cell & 15)];
        long bits = cell >>> 4;
        for (int index = text.length - 1; index >= 0; index--) {
            text[index] = DIGITS.charAt((int) (bits & 31));
            bits >>>= 5;
        }
        return new String(text);
    }

    public static String toText(double lat, double lon, int precision) {
        return toText(encode(lat, lon, precision));
    }

    /** Characters past the twelfth are dropped. */
    public static long fromText(String hash) {
        if (hash.isEmpty()) {
            throw ErrorCode.PARSE.error("empty geohash");
        }
        int precision = Math.min(hash.length(), MAX_PRECISION);
        long bits = 0;
        for (int index = 0; index < precision; index++) {
            int digit = DIGITS.indexOf(hash.charAt(index));
            if (digit < 0) {
                throw ErrorCode.PARSE.error(
                        "unsupported symbol [" + hash.charAt(index) + "] in geohash [" + hash + "]");
            }
            bits = bits << 5 | digit;
        }
        return bits << 4 | precision;
    }

    public static Rectangle bounds(String hash) {
        long cell = fromText(hash);
        int precision = (int) (cell & 15);
        long bits = (cell >>> 4) << (5 * (MAX_PRECISION - precision));
        double south = BitUtil.deinterleave(bits) * 180.0 / (1L << BITS_PER_AXIS) - 90;
        double west = BitUtil.deinterleave(bits >>> 1) * 360.0 / (1L << BITS_PER_AXIS) - 180;
        return new Rectangle(south, south + height(precision), west, west + width(precision));
    }

    /** The corner that a geohash stands for when it is given as a point. */
    public static GeoPoint southWest(String hash) {
        Rectangle bounds = bounds(hash);
        return new GeoPoint(bounds.minLat, bounds.minLon);
    }

    /** The cells of the same length that touch this one. */
    public static List<String> neighbors(String hash) {
        Rectangle bounds = bounds(hash);
        int precision = Math.min(hash.length(), MAX_PRECISION);
        List<String> neighbors = new ArrayList<>();
        for (int north = -1; north <= 1; north++) {
            for (int east = -1; east <= 1; east++) {
                double lat = bounds.minLat + (north + 0.5) * height(precision);
                double lon = GeoPoint.wrap(bounds.minLon + (east + 0.5) * width(precision));
                if ((north != 0 || east != 0) && Math.abs(lat) < 90) {
                    neighbors.add(toText(lat, lon, precision));
                }
            }
        }
        return neighbors;
    }

    /** Reads a length from 1 to 12, or a distance: a length serves down to 1.5 cell widths of the next one. */
    public static int parsePrecision(String text) {
        if (!text.isEmpty() && Character.isLetter(text.charAt(text.length() - 1))) {
            double meters = DistanceUnit.parseMeters(text);
            for (int precision = 1; precision <= MAX_PRECISION; precision++) {
                if (meters >= 1.5 * EQUATOR_METERS * width(precision + 1) / 360) {
                    return precision;
                }
            }
            throw LarchException.illegalArgument("precision too high [" + text + "]");
        }
        int precision = Integer.parseInt(text);
        if (precision < 1 || precision > MAX_PRECISION) {
            throw LarchException.illegalArgument(
                    "Invalid geohash aggregation precision of " + precision + ". Must be between 1 and 12.");
        }
        return precision;
    }

    private static double width(int precision) {
        return 360.0 / (1L << ((5 * precision + 1) / 2));
    }

    private static double height(int precision) {
        return 180.0 / (1L << (5 * precision / 2));
    }
}
