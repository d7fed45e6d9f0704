package dev.larch.index.geo;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads and writes GeoJSON geometries, with Elasticsearch's additions {@code envelope} and {@code circle}. */
final class GeoJson {
    static final String MULTI_POINT = "MultiPoint";
    static final String MULTI_LINE = "MultiLineString";
    static final String MULTI_POLYGON = "MultiPolygon";
    static final String COLLECTION = "GeometryCollection";

    private final boolean ignoreAltitude;
    private final boolean coerce;

    private GeoJson(boolean ignoreAltitude, boolean coerce) {
        this.ignoreAltitude = ignoreAltitude;
        this.coerce = coerce;
    }

    static GeoShape read(Json json, boolean ignoreAltitude, boolean coerce) {
        return new GeoJson(ignoreAltitude, coerce).shape(json);
    }

    private GeoShape shape(Json json) {
        if (!(json instanceof JsonObject object)) {
            throw ErrorCode.PARSE.error("shape must be an object consisting of type and coordinates");
        }
        JsonFields fields = object.fields("geojson");
        String type = fields.string("type");
        if (type == null) {
            throw ErrorCode.PARSE.error("shape type not included");
        }
        if (type.equalsIgnoreCase(COLLECTION)) {
            Json geometries = fields.get("geometries");
            if (geometries == null) {
                throw ErrorCode.PARSE.error("geometries not included");
            }
            return new GeoShape.Group(COLLECTION, each(geometries, this::shape));
        }
        Json coordinates = fields.get("coordinates");
        if (coordinates == null) {
            throw ErrorCode.PARSE.error("coordinates not included");
        }
        String orientation = fields.string("orientation");
        Boolean clockwise = orientation == null ? null : ShapeGeometry.isClockwise(orientation);
        return switch (type.toLowerCase(Locale.ROOT)) {
            case "point" -> new GeoShape.Single(point(coordinates));
            case "linestring" -> new GeoShape.Path(points(coordinates));
            case "polygon" -> area(coordinates, clockwise);
            case "multipoint" ->
                new GeoShape.Group(MULTI_POINT, each(coordinates, member -> new GeoShape.Single(point(member))));
            case "multilinestring" ->
                new GeoShape.Group(MULTI_LINE, each(coordinates, member -> new GeoShape.Path(points(member))));
            case "multipolygon" ->
                new GeoShape.Group(MULTI_POLYGON, each(coordinates, member -> area(member, clockwise)));
            case "envelope", "bbox" -> envelope(points(coordinates));
            case "circle" ->
                new GeoShape.Disc(point(coordinates), DistanceUnit.parseMeters(fields.requiredString("radius")));
            default -> throw ErrorCode.PARSE.error("unknown geo_shape [" + type + "]");
        };
    }

    private GeoShape area(Json rings, @Nullable Boolean clockwise) {
        return GeoShape.Area.of(each(rings, this::points), clockwise, coerce);
    }

    private static GeoShape envelope(List<GeoPoint> corners) {
        if (corners.size() != 2) {
            throw ErrorCode.PARSE.error("invalid number of points [" + corners.size()
                    + "] provided for geo_shape [envelope] when expecting an array of 2 coordinates");
        }
        GeoPoint northWest = corners.getFirst();
        GeoPoint southEast = corners.getLast();
        return new GeoShape.Envelope(northWest.lon(), southEast.lon(), northWest.lat(), southEast.lat());
    }

    private List<GeoPoint> points(Json json) {
        return each(json, this::point);
    }

    private GeoPoint point(Json json) {
        return GeoPointReader.read(array(json), ignoreAltitude);
    }

    private static <T> List<T> each(Json json, Function<Json, T> reader) {
        return array(json).elements().stream().map(reader).toList();
    }

    private static JsonArray array(Json json) {
        if (json instanceof JsonArray array) {
            return array;
        }
        throw ErrorCode.PARSE.error("expected an array of coordinates but found [" + json + "]");
    }

    static JsonObject write(GeoShape shape) {
        JsonObject.Builder json = JsonObject.builder().put("type", typeName(shape));
        if (shape instanceof GeoShape.Group(String kind, List<GeoShape> members) && kind.equals(COLLECTION)) {
            return json.put("geometries", members.stream().map(GeoJson::write).toList())
                    .build();
        }
        if (shape instanceof GeoShape.Disc disc) {
            json.put("radius", disc.meters() + "m");
        }
        return json.put("coordinates", coordinates(shape)).build();
    }

    static String typeName(GeoShape shape) {
        return switch (shape) {
            case GeoShape.Single _ -> "Point";
            case GeoShape.Path _ -> "LineString";
            case GeoShape.Area _ -> "Polygon";
            case GeoShape.Envelope _ -> "Envelope";
            case GeoShape.Disc _ -> "Circle";
            case GeoShape.Group group -> group.kind();
        };
    }

    private static List<?> coordinates(GeoShape shape) {
        return switch (shape) {
            case GeoShape.Single single -> pair(single.point());
            case GeoShape.Disc disc -> pair(disc.center());
            case GeoShape.Path path -> pairs(path.points());
            case GeoShape.Area area -> area.rings().stream().map(GeoJson::pairs).toList();
            case GeoShape.Envelope box -> List.of(List.of(box.west(), box.north()), List.of(box.east(), box.south()));
            case GeoShape.Group group ->
                group.members().stream().map(GeoJson::coordinates).toList();
        };
    }

    private static List<List<Double>> pairs(List<GeoPoint> points) {
        return points.stream().map(GeoJson::pair).toList();
    }

    private static List<Double> pair(GeoPoint point) {
        return List.of(point.lon(), point.lat());
    }
}
