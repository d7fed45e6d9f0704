package dev.larch.common.json;

import org.jspecify.annotations.Nullable;

/** A writer that hands everything to a sink. It is a subclass so that writing plain text takes no branch for it. */
final class SinkWriter extends JsonWriter {
    private final JsonSink sink;

    SinkWriter(boolean human, JsonSink sink) {
        super(human, 0, null, true);
        this.sink = sink;
    }

    @Override
    public JsonWriter beginObject() {
        sink.open(true);
        return this;
    }

    @Override
    public JsonWriter endObject() {
        sink.close(true);
        return this;
    }

    @Override
    public JsonWriter beginArray() {
        sink.open(false);
        return this;
    }

    @Override
    public JsonWriter endArray() {
        sink.close(false);
        return this;
    }

    @Override
    public JsonWriter name(String name) {
        sink.name(name);
        return this;
    }

    @Override
    public JsonWriter nullValue() {
        return scalar(Json.NULL);
    }

    @Override
    public JsonWriter value(@Nullable String value) {
        return scalar(value == null ? Json.NULL : new JsonString(value));
    }

    @Override
    public JsonWriter value(long value) {
        return scalar(new JsonNumber(value));
    }

    @Override
    public JsonWriter value(double value) {
        return Double.isFinite(value) ? scalar(new JsonNumber(value)) : value(Double.toString(value));
    }

    /** Goes by the digits, since widening would turn 0.1 into 0.10000000149011612. */
    @Override
    public JsonWriter value(float value) {
        return value(Double.parseDouble(Float.toString(value)));
    }

    @Override
    public JsonWriter value(boolean value) {
        return scalar(new JsonBoolean(value));
    }

    @Override
    public JsonWriter rawValue(byte[] json, int offset, int count) {
        sink.text(json, offset, count, this);
        return this;
    }

    @Override
    public JsonWriter rawMembers(byte[] members) {
        return members(sink.members(members));
    }

    @Override
    JsonWriter bigNumber(Number number) {
        return scalar(new JsonNumber(number));
    }

    private JsonWriter scalar(Json value) {
        sink.scalar(value);
        return this;
    }
}
