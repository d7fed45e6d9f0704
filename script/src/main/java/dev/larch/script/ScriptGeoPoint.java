package dev.larch.script;

import dev.larch.common.json.JsonWritable;
import dev.larch.common.json.JsonWriter;

/** A point as scripts see it. */
public record ScriptGeoPoint(double lat, double lon) implements JsonWritable, ScriptApi {
    public double getLat() {
        return lat;
    }

    public double getLon() {
        return lon;
    }

    @Override
    public void writeTo(JsonWriter out) {
        out.beginObject().field("lat", lat).field("lon", lon).endObject();
    }

    @Override
    public String toString() {
        return lat + ", " + lon;
    }
}
