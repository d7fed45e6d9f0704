package dev.larch.index.geo;

import dev.larch.common.error.LarchException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.apache.lucene.geo.Circle;
import org.apache.lucene.geo.LatLonGeometry;
import org.apache.lucene.geo.Line;
import org.apache.lucene.geo.Point;
import org.apache.lucene.geo.Polygon;
import org.apache.lucene.geo.Rectangle;

/** Turns a shape into Lucene geometries, none of which crosses the date line. */
public final class ShapeGeometry {
    private ShapeGeometry() {}

    /** Reads a polygon orientation under any of its names. */
    public static boolean isClockwise(String orientation) {
        return switch (orientation.toLowerCase(Locale.ROOT)) {
            case "right", "counterclockwise", "ccw" -> false;
            case "left", "clockwise", "cw" -> true;
            default -> throw LarchException.illegalArgument("Unknown orientation [" + orientation + "]");
        };
    }

    /** {@code clockwise} is the orientation of those polygons that do not state their own. */
    public static List<LatLonGeometry> toLucene(GeoShape shape, boolean clockwise) {
        List<LatLonGeometry> parts = new ArrayList<>();
        collect(shape, clockwise, parts);
        return parts;
    }

    private static void collect(GeoShape shape, boolean clockwise, List<LatLonGeometry> parts) {
        switch (shape) {
            case GeoShape.Single single -> {
                GeoPoint point = single.point().normalized();
                parts.add(new Point(point.lat(), point.lon()));
            }
            case GeoShape.Disc(GeoPoint center, double meters) ->
                parts.add(new Circle(center.lat(), center.lon(), meters));
            case GeoShape.Envelope box -> addBox(box, parts);
            case GeoShape.Path path -> DateLine.cutLine(path.points()).forEach(points -> parts.add(line(points)));
            case GeoShape.Area area ->
                DateLine.cutPolygon(area.rings(), Objects.requireNonNullElse(area.clockwise(), clockwise))
                        .forEach(rings -> parts.add(polygon(rings)));
            case GeoShape.Group group -> group.members().forEach(member -> collect(member, clockwise, parts));
        }
    }

    private static void addBox(GeoShape.Envelope box, List<LatLonGeometry> parts) {
        double west = GeoPoint.wrap(box.west());
        double east = GeoPoint.wrap(box.east());
        if (west <= east) {
            parts.add(new Rectangle(box.south(), box.north(), west, east));
        } else {
            parts.add(new Rectangle(box.south(), box.north(), west, 180));
            parts.add(new Rectangle(box.south(), box.north(), -180, east));
        }
    }

    private static Line line(List<GeoPoint> points) {
        return new Line(axis(points, GeoPoint::lat), axis(points, GeoPoint::lon));
    }

    private static Polygon polygon(List<List<GeoPoint>> rings) {
        Polygon[] holes =
                rings.stream().skip(1).map(ring -> polygon(List.of(ring))).toArray(Polygon[]::new);
        return new Polygon(axis(rings.getFirst(), GeoPoint::lat), axis(rings.getFirst(), GeoPoint::lon), holes);
    }

    private static double[] axis(List<GeoPoint> points, ToDoubleFunction<GeoPoint> coordinate) {
        return points.stream().mapToDouble(coordinate).toArray();
    }
}
