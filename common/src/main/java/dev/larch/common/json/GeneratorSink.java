package dev.larch.common.json;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.function.LongConsumer;
import tools.jackson.core.JsonGenerator;

/** Writes to Jackson's generator for YAML, CBOR or Smile. */
final class GeneratorSink extends JsonSink {
    private final JsonGenerator generator;

    GeneratorSink(JsonGenerator generator, LongConsumer heap) {
        super(heap);
        this.generator = generator;
    }

    @Override
    void open(boolean object) {
        if (object) {
            generator.writeStartObject();
        } else {
            generator.writeStartArray();
        }
    }

    @Override
    void close(boolean object) {
        if (object) {
            generator.writeEndObject();
        } else {
            generator.writeEndArray();
        }
    }

    @Override
    void name(String name) {
        generator.writeName(name);
    }

    @Override
    void scalar(Json value) {
        switch (value) {
            case JsonString(String text) -> generator.writeString(text);
            case JsonBoolean(boolean truth) -> generator.writeBoolean(truth);
            case JsonNumber(Number number) -> number(number);
            default -> generator.writeNull();
        }
    }

    /** A fraction is a double, as it is to one who reads JSON. */
    private void number(Number number) {
        switch (number) {
            case Integer small -> generator.writeNumber(small);
            case Long large -> generator.writeNumber(large);
            case BigInteger huge when huge.bitLength() < Long.SIZE -> scalar(new JsonNumber(huge.longValue()));
            case BigInteger huge -> generator.writeNumber(huge);
            case BigDecimal whole when whole.scale() == 0 -> number(whole.toBigInteger());
            default -> generator.writeNumber(number.doubleValue());
        }
    }
}
