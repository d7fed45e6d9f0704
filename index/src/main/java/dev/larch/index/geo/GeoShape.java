package dev.larch.index.geo;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A geometry as a user wrote it, in GeoJSON or WKT. {@link ShapeGeometry} turns it into what Lucene takes. */
public sealed interface GeoShape {
    /** Reads GeoJSON or WKT as a query gives it: rings must be closed, and an altitude is ignored. */
    static GeoShape parse(Json json) {
        return parse(json, true, false);
    }

    /** With {@code coerce}, a ring that does not end where it starts is closed. */
    static GeoShape parse(Json json, boolean ignoreAltitude, boolean coerce) {
        if (json instanceof JsonString(String text)) {
            return WellKnownText.read(text, ignoreAltitude, coerce);
        }
        return GeoJson.read(json, ignoreAltitude, coerce);
    }

    default JsonObject toGeoJson() {
        return GeoJson.write(this);
    }

    default String toWellKnownText() {
        return WellKnownText.write(this);
    }

    /** One point. */
    record Single(GeoPoint point) implements GeoShape {}

    /** A line through two or more points. */
    record Path(List<GeoPoint> points) implements GeoShape {
        public Path {
            if (points.size() < 2) {
                throw ErrorCode.PARSE.error("at least two points in the line is required");
            }
        }
    }

    /** A polygon: its outer ring, then its holes. {@code clockwise} is null unless the shape states its orientation. */
    record Area(List<List<GeoPoint>> rings, @Nullable Boolean clockwise) implements GeoShape {
        static Area of(List<List<GeoPoint>> rings, @Nullable Boolean clockwise, boolean coerce) {
            if (rings.isEmpty()) {
                throw ErrorCode.PARSE.error("a polygon needs at least one ring of coordinates");
            }
            return new Area(rings.stream().map(ring -> closed(ring, coerce)).toList(), clockwise);
        }

        private static List<GeoPoint> closed(List<GeoPoint> ring, boolean coerce) {
            List<GeoPoint> points = new ArrayList<>(ring);
            if (!ring.isEmpty() && !ring.getFirst().equals(ring.getLast())) {
                if (!coerce) {
                    throw ErrorCode.PARSE.error("first and last points of the linear ring must be the same (it must "
                            + "close itself): [" + ring.getFirst() + "] and [" + ring.getLast() + "]");
                }
                points.add(ring.getFirst());
            }
            if (points.size() < 4) {
                throw ErrorCode.PARSE.error("at least 4 polygon points required");
            }
            return points;
        }
    }

    /** A box; it crosses the date line if west is greater than east. */
    record Envelope(double west, double east, double north, double south) implements GeoShape {
        public Envelope {
            if (north < south) {
                throw ErrorCode.PARSE.error("max y cannot be less than min y");
            }
        }
    }

    /** The places within a distance of a point. It can be searched for, but not indexed. */
    record Disc(GeoPoint center, double meters) implements GeoShape {}

    /** Several shapes; {@code kind} is the GeoJSON name: MultiPoint, MultiLineString, MultiPolygon or GeometryCollection. */
    record Group(String kind, List<GeoShape> members) implements GeoShape {}
}
