package dev.larch.index.geo;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonNumber;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import java.util.List;
import java.util.Locale;

/** Reads the forms in which a point may be written. */
final class GeoPointReader {
    private GeoPointReader() {}

    static GeoPoint read(Json json, boolean ignoreAltitude) {
        return switch (json) {
            case JsonArray array -> fromArray(array.elements(), ignoreAltitude);
            case JsonObject object -> fromObject(object);
            case JsonString text -> read(text.value(), ignoreAltitude);
            default -> throw ErrorCode.PARSE.error("geo_point expected");
        };
    }

    static GeoPoint read(String text, boolean ignoreAltitude) {
        if (text.toLowerCase(Locale.ROOT).contains("point")) {
            if (WellKnownText.read(text, ignoreAltitude) instanceof GeoShape.Single(GeoPoint point)) {
                return point;
            }
            throw ErrorCode.PARSE.error("[geo_point] supports only POINT among WKT primitives, but found " + text);
        }
        if (text.indexOf(',') < 0) {
            return GeoHashes.southWest(text);
        }
        String[] parts = text.split(",", -1);
        if (parts.length > 3) {
            throw ErrorCode.PARSE.error(
                    "failed to parse [" + text + "], expected 2 or 3 coordinates but found: [" + parts.length + "]");
        }
        if (parts.length == 3) {
            checkAltitude(degrees(parts[2], "altitude"), ignoreAltitude);
        }
        return new GeoPoint(degrees(parts[0], "latitude"), degrees(parts[1], "longitude"));
    }

    static void checkAltitude(double altitude, boolean ignoreAltitude) {
        if (!ignoreAltitude) {
            throw ErrorCode.PARSE.error("Exception parsing coordinates: found Z value [" + altitude
                    + "] but [ignore_z_value] parameter is [false]");
        }
    }

    private static GeoPoint fromArray(List<Json> elements, boolean ignoreAltitude) {
        if (elements.size() > 3) {
            throw ErrorCode.PARSE.error("[geo_point] field type does not accept > 3 dimensions");
        }
        if (elements.size() < 2) {
            throw ErrorCode.PARSE.error("[geo_point] needs a longitude and a latitude");
        }
        if (elements.size() == 3) {
            checkAltitude(number(elements.get(2)), ignoreAltitude);
        }
        return new GeoPoint(number(elements.get(1)), number(elements.get(0)));
    }

    private static double number(Json element) {
        if (element instanceof JsonNumber(Number value)) {
            return value.doubleValue();
        }
        throw ErrorCode.PARSE.error("numeric value expected");
    }

    private static GeoPoint fromObject(JsonObject object) {
        for (String key : object.keys()) {
            if (!key.equals("lat") && !key.equals("lon") && !key.equals("geohash")) {
                throw ErrorCode.PARSE.error("field must be either [lat], [lon] or [geohash]");
            }
        }
        Json geohash = object.get("geohash");
        if (geohash == null) {
            return new GeoPoint(member(object, "lat", "latitude"), member(object, "lon", "longitude"));
        }
        if (object.size() > 1) {
            throw ErrorCode.PARSE.error("field must be either lat/lon or geohash");
        }
        if (geohash instanceof JsonString(String hash)) {
            return GeoHashes.southWest(hash);
        }
        throw ErrorCode.PARSE.error("geohash must be a string");
    }

    private static double member(JsonObject object, String key, String what) {
        return switch (object.get(key)) {
            case null -> throw ErrorCode.PARSE.error("field [" + key + "] missing");
            case JsonNumber(Number value) -> value.doubleValue();
            case JsonString(String text) -> degrees(text, what);
            default -> throw ErrorCode.PARSE.error(what + " must be a number");
        };
    }

    private static double degrees(String text, String what) {
        try {
            return Double.parseDouble(text.trim());
        } catch (NumberFormatException _) {
            throw ErrorCode.PARSE.error(what + " must be a number");
        }
    }
}
