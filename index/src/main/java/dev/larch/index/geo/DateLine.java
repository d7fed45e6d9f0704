package dev.larch.index.geo;

import dev.larch.common.error.LarchException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;

/** Cuts lines and polygons where they cross the date line, and moves each piece into the range of longitudes. */
final class DateLine {
    private static final GeometryFactory FACTORY = new GeometryFactory();
    private static final double MAX_LONGITUDE = 720;

    private DateLine() {}

    static List<List<GeoPoint>> cutLine(List<GeoPoint> points) {
        if (points.stream().allMatch(GeoPoint::isValid)) {
            return List.of(points);
        }
        List<List<GeoPoint>> pieces = new ArrayList<>();
        cut(FACTORY.createLineString(coordinates(points, false)), (piece, shift) -> {
            if (piece instanceof LineString line) {
                pieces.add(points(line, shift));
            }
        });
        return pieces;
    }

    /** A polygon wider than a hemisphere that is wound against its orientation goes the other way round the globe. */
    static List<List<List<GeoPoint>>> cutPolygon(List<List<GeoPoint>> rings, boolean clockwise) {
        LinearRing outline = FACTORY.createLinearRing(coordinates(rings.getFirst(), false));
        double width = outline.getEnvelopeInternal().getWidth();
        boolean wraps = width > 180 && width < 360 && Orientation.isCCWArea(outline.getCoordinates()) == clockwise;
        LinearRing[] linear = rings.stream()
                .map(ring -> FACTORY.createLinearRing(coordinates(ring, wraps)))
                .toArray(LinearRing[]::new);
        Polygon whole = FACTORY.createPolygon(linear[0], Arrays.copyOfRange(linear, 1, linear.length));
        TopologyValidationError fault = new IsValidOp(whole).getValidationError();
        boolean inRange = !wraps && rings.getFirst().stream().allMatch(GeoPoint::isValid);
        if (fault != null && !(inRange && fault.getErrorType() == TopologyValidationError.RING_SELF_INTERSECTION)) {
            throw LarchException.illegalArgument("Invalid polygon: " + fault.getMessage() + " at or near point ["
                    + fault.getCoordinate().x + "," + fault.getCoordinate().y + "]");
        }
        if (inRange) {
            return List.of(rings);
        }
        List<List<List<GeoPoint>>> pieces = new ArrayList<>();
        cut(whole, (piece, shift) -> {
            if (piece instanceof Polygon polygon) {
                pieces.add(rings(polygon, shift));
            }
        });
        return pieces;
    }

    private static void cut(Geometry whole, ObjDoubleConsumer<Geometry> pieces) {
        for (int center = -720; center <= MAX_LONGITUDE; center += 360) {
            Envelope globe = new Envelope(center - 180, center + 180, -90, 90);
            if (globe.intersects(whole.getEnvelopeInternal())) {
                Geometry part = whole.intersection(FACTORY.toGeometry(globe));
                for (int index = 0; index < part.getNumGeometries() && !part.isEmpty(); index++) {
                    pieces.accept(part.getGeometryN(index), -center);
                }
            }
        }
    }

    private static Coordinate[] coordinates(List<GeoPoint> points, boolean moveWestToEast) {
        Coordinate[] coordinates = new Coordinate[points.size()];
        for (int index = 0; index < coordinates.length; index++) {
            GeoPoint point = points.get(index);
            if (!(Math.abs(point.lat()) <= 90 && Math.abs(point.lon()) <= MAX_LONGITUDE)) {
                throw LarchException.illegalArgument("invalid coordinates [" + point.lon() + "," + point.lat() + "]");
            }
            double lon = moveWestToEast && point.lon() < 0 ? point.lon() + 360 : point.lon();
            coordinates[index] = new Coordinate(lon, point.lat());
        }
        return coordinates;
    }

    private static List<List<GeoPoint>> rings(Polygon polygon, double shift) {
        List<List<GeoPoint>> rings = new ArrayList<>();
        rings.add(points(polygon.getExteriorRing(), shift));
        for (int hole = 0; hole < polygon.getNumInteriorRing(); hole++) {
            rings.add(points(polygon.getInteriorRingN(hole), shift));
        }
        return rings;
    }

    private static List<GeoPoint> points(LineString line, double shift) {
        return Arrays.stream(line.getCoordinates())
                .map(coordinate -> new GeoPoint(coordinate.y, Math.clamp(coordinate.x + shift, -180, 180)))
                .toList();
    }
}
