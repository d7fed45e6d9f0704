package dev.larch.common.json;

/** Something that can write itself as one JSON value. */
@FunctionalInterface
public interface JsonWritable {
    void writeTo(JsonWriter out);
}
