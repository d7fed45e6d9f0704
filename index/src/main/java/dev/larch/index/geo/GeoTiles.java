package dev.larch.index.geo;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;

/** Web map tiles, as "zoom/x/y" and as longs that sort by zoom, then x, then y. */
public final class GeoTiles {
    public static final int MAX_ZOOM = 29;

    private static final long AXIS_MASK = (1L << MAX_ZOOM) - 1;

    private GeoTiles() {}

    public static int checkZoom(int zoom) {
        if (zoom < 0 || zoom > MAX_ZOOM) {
            throw LarchException.illegalArgument(
                    "Invalid geotile_grid precision of " + zoom + ". Must be between 0 and " + MAX_ZOOM + ".");
        }
        return zoom;
    }

    /** The tile that holds a point; points beyond the edge of the map fall in its outermost tiles. */
    public static long encode(double lat, double lon, int zoom) {
        long tiles = 1L << zoom;
        double sine = Math.sin(Math.toRadians(lat));
        double fromTop = 0.5 - Math.log((1 + sine) / (1 - sine)) / (4 * Math.PI);
        long column = Math.clamp((long) Math.floor((lon + 180) / 360 * tiles), 0, tiles - 1);
        long row = Math.clamp((long) Math.floor(fromTop * tiles), 0, tiles - 1);
        return pack(zoom, column, row);
    }

    public static String toText(long tile) {
        return (tile >>> (2 * MAX_ZOOM)) + "/" + ((tile >>> MAX_ZOOM) & AXIS_MASK) + "/" + (tile & AXIS_MASK);
    }

    public static long fromText(String text) {
        String[] parts = text.split("/", -1);
        try {
            if (parts.length == 3) {
                int zoom = checkZoom(Integer.parseInt(parts[0]));
                long column = Integer.parseInt(parts[1]);
                long row = Integer.parseInt(parts[2]);
                if (Math.min(column, row) < 0 || Math.max(column, row) >= 1L << zoom) {
                    throw LarchException.illegalArgument("Zoom/X/Y combination is not valid: " + text);
                }
                return pack(zoom, column, row);
            }
        } catch (NumberFormatException failure) {
            throw ErrorCode.ILLEGAL_ARGUMENT.error(malformed(text), failure);
        }
        throw LarchException.illegalArgument(malformed(text));
    }

    private static String malformed(String text) {
        return "Invalid geotile_grid hash string of " + text + ". Must be three integers in a form \"zoom/x/y\".";
    }

    private static long pack(long zoom, long column, long row) {
        return zoom << (2 * MAX_ZOOM) | column << MAX_ZOOM | row;
    }
}
