package dev.larch.search.query.geo;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonString;
import dev.larch.index.geo.GeoHashes;
import dev.larch.index.geo.GeoPoint;
import dev.larch.index.geo.GeoShape;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import java.util.Map;
import org.apache.lucene.document.LatLonDocValuesField;
import org.apache.lucene.document.LatLonPoint;
import org.apache.lucene.geo.Rectangle;
import org.apache.lucene.search.Query;

/** The {@code geo_bounding_box} query. */
public record GeoBoundingBoxSpec(GeoFields field, GeoPoint topLeft, GeoPoint bottomRight) implements QuerySpec {
    private static final double FULL_CIRCLE = 360;

    public static QuerySpec parse(QueryClause clause) {
        clause.fields().raw("type");
        Map.Entry<GeoFields, Json> field = GeoFields.read(clause);
        JsonFields box = field.getValue().asObject(field.getKey().name()).fields(clause.type());
        String text = box.string("wkt");
        GeoBoundingBoxSpec spec;
        if (text == null) {
            spec = new GeoBoundingBoxSpec(
                    field.getKey(),
                    new GeoPoint(
                            side(box, "top", "top_left", "top_right"), side(box, "left", "top_left", "bottom_left")),
                    new GeoPoint(
                            side(box, "bottom", "bottom_left", "bottom_right"),
                            side(box, "right", "top_right", "bottom_right")));
        } else if (GeoShape.parse(Json.of(text)) instanceof GeoShape.Envelope envelope) {
            spec = new GeoBoundingBoxSpec(
                    field.getKey(),
                    new GeoPoint(envelope.north(), envelope.west()),
                    new GeoPoint(envelope.south(), envelope.east()));
        } else {
            throw ErrorCode.PARSE.error("failed to parse WKT bounding box. [" + text + "] is not a BBOX");
        }
        box.finish(key -> ErrorCode.PARSE.error("failed to parse bounding box. unexpected field [" + key + "]"));
        spec.checkCorners();
        return spec;
    }

    /** A side is given by itself or by either of its corners; a geohash as a corner stands for its whole cell. */
    private static double side(JsonFields box, String side, String corner, String otherCorner) {
        Double direct = box.doubleValue(side);
        Json first = box.get(corner);
        Json second = box.get(otherCorner);
        Json given = first == null ? second : first;
        if (direct != null) {
            return direct;
        }
        if (given == null) {
            throw LarchException.illegalArgument(side + " of the bounding box is missing");
        }
        if (given instanceof JsonString hash && hash.value().chars().allMatch(Character::isLetterOrDigit)) {
            Rectangle cell = GeoHashes.bounds(hash.value());
            return pick(side, cell.maxLat, cell.minLon, cell.minLat, cell.maxLon);
        }
        GeoPoint point = GeoPoint.parse(given);
        return pick(side, point.lat(), point.lon(), point.lat(), point.lon());
    }

    private static double pick(String side, double top, double left, double bottom, double right) {
        return switch (side) {
            case "top" -> top;
            case "left" -> left;
            case "bottom" -> bottom;
            default -> right;
        };
    }

    private void checkCorners() {
        if (field.validation() != GeoFields.Validation.STRICT) {
            return;
        }
        if (topLeft.lat() < bottomRight.lat()) {
            throw LarchException.illegalArgument(
                    "top is below bottom corner: " + topLeft.lat() + " vs. " + bottomRight.lat());
        }
        if (topLeft.lat() == bottomRight.lat()) {
            throw LarchException.illegalArgument(
                    "top cannot be the same as bottom: " + topLeft.lat() + " == " + bottomRight.lat());
        }
        if (topLeft.lon() == bottomRight.lon()) {
            throw LarchException.illegalArgument(
                    "left cannot be the same as right: " + topLeft.lon() + " == " + bottomRight.lon());
        }
    }

    @Override
    public Query toLucene(QueryContext context) {
        return field.onPoints(context, mapped -> {
            GeoPoint start = field.checked(topLeft, context);
            GeoPoint end = field.checked(bottomRight, context);
            boolean aroundTheWorld = bottomRight.lon() - topLeft.lon() >= FULL_CIRCLE;
            double west = aroundTheWorld ? -FULL_CIRCLE / 2 : start.lon();
            double east = aroundTheWorld ? FULL_CIRCLE / 2 : end.lon();
            return GeoFields.indexOrValues(
                    mapped,
                    LatLonPoint.newBoxQuery(mapped.name(), end.lat(), start.lat(), west, east),
                    LatLonDocValuesField.newSlowBoxQuery(mapped.name(), end.lat(), start.lat(), west, east));
        });
    }
}
