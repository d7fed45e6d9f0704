package dev.larch.common.json;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.UnexpectedEndOfInputException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** Reads and writes JSON text. As in Elasticsearch, comments are allowed and duplicate keys are not. */
public final class JsonText {
    /** How deep objects and arrays may nest; it keeps every recursive reader well within its stack. */
    public static final int MAX_DEPTH = 250;

    static final StreamReadConstraints LIMITS = StreamReadConstraints.builder()
            .maxNestingDepth(MAX_DEPTH)
            .maxStringLength(Integer.MAX_VALUE)
            .build();

    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .streamReadConstraints(LIMITS)
            .recyclerPool(new ParserBuffers())
            .build();

    private JsonText() {}

    private static final class Lenient {
        static final JsonFactory FACTORY = JsonText.FACTORY
                .rebuild()
                .enable(JsonReadFeature.ALLOW_UNQUOTED_PROPERTY_NAMES)
                .disable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .build();
    }

    /** A streaming parser for hot paths. Pass what it throws to {@link #malformed}. */
    public static JsonParser parser(byte[] bytes, int offset, int length) {
        return FACTORY.createParser(ObjectReadContext.empty(), bytes, offset, length);
    }

    public static Json parse(String text) {
        return parse(text.getBytes(StandardCharsets.UTF_8));
    }

    public static Json parse(byte[] bytes) {
        return parse(bytes, 0, bytes.length);
    }

    public static Json parse(byte[] bytes, int offset, int length) {
        return readWhole(() -> parser(bytes, offset, length), false);
    }

    /** Also takes keys without quotes, and of a repeated key the last value. */
    public static Json parseLenient(byte[] bytes) {
        return readWhole(() -> Lenient.FACTORY.createParser(ObjectReadContext.empty(), bytes), false);
    }

    public static JsonObject parseObject(String text) {
        return parse(text).asObject("content");
    }

    public static JsonObject parseObject(byte[] bytes) {
        return parse(bytes).asObject("content");
    }

    /** As {@code parseObject(bytes).toJava()}, without the tree in between. */
    public static Map<String, @Nullable Object> parseToJava(byte[] bytes) {
        return readWhole(
                () -> parser(bytes, 0, bytes.length),
                parser -> parser.currentToken() == JsonToken.START_OBJECT
                        ? JavaValues.readObject(parser)
                        : read(parser).asObject("content").toJava());
    }

    /** Keeps every digit of a fraction, for JSON that is reshaped and written out again. */
    public static Json parseExact(byte[] bytes, int offset, int length) {
        return readWhole(() -> parser(bytes, offset, length), true);
    }

    static Json readWhole(Supplier<JsonParser> opener, boolean exact) {
        return readWhole(opener, parser -> read(parser, exact));
    }

    private static <T> T readWhole(Supplier<JsonParser> opener, Function<JsonParser, T> reader) {
        try (JsonParser parser = opener.get()) {
            if (parser.nextToken() == null) {
                throw ErrorCode.PARSE.error("the content is empty");
            }
            T value = reader.apply(parser);
            if (parser.nextToken() != null) {
                throw LarchException.parsing(
                        "Unexpected token [" + parser.currentToken() + "] found after the main object.");
            }
            return value;
        } catch (JacksonException failure) {
            throw malformed(failure);
        }
    }

    /** Reads the value that starts at the parser's current token, and leaves the parser on its last token. */
    public static Json read(JsonParser parser) {
        return read(parser, false);
    }

    private static Json read(JsonParser parser, boolean exact) {
        return switch (parser.currentToken()) {
            case START_OBJECT -> {
                Map<String, Json> members = new LinkedHashMap<>();
                for (String key = parser.nextName(); key != null; key = parser.nextName()) {
                    parser.nextToken();
                    members.put(key, read(parser, exact));
                }
                yield new JsonObject(members);
            }
            case START_ARRAY -> {
                List<Json> elements = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    elements.add(read(parser, exact));
                }
                yield new JsonArray(elements);
            }
            case VALUE_STRING -> new JsonString(parser.getString());
            case VALUE_NUMBER_INT -> new JsonNumber(parser.getNumberValue());
            case VALUE_NUMBER_FLOAT -> new JsonNumber(exact ? exactFraction(parser) : parser.getNumberValue());
            case VALUE_TRUE -> new JsonBoolean(true);
            case VALUE_FALSE -> new JsonBoolean(false);
            case VALUE_NULL -> Json.NULL;
            case VALUE_EMBEDDED_OBJECT -> Json.of(parser.getEmbeddedObject());
            case null, default -> throw ErrorCode.JSON_PARSE.error("Unexpected end of input");
        };
    }

    private static Number exactFraction(JsonParser parser) {
        String text = parser.getString();
        Double nearest = Double.valueOf(text);
        try {
            return nearest.toString().equals(text) ? nearest : new BigDecimal(text);
        } catch (NumberFormatException hugeExponent) {
            return nearest;
        }
    }

    public static LarchException malformed(JacksonException failure) {
        TokenStreamLocation location = failure.getLocation();
        String place = location == null || location.getLineNr() < 1
                ? ""
                : " at line " + location.getLineNr() + ", column " + location.getColumnNr();
        ErrorCode code = failure instanceof UnexpectedEndOfInputException ? ErrorCode.JSON_EOF : ErrorCode.JSON_PARSE;
        return code.error(failure.getOriginalMessage() + place);
    }

    public static byte[] bytes(JsonWritable content) {
        JsonWriter out = new JsonWriter();
        content.writeTo(out);
        return out.toBytes();
    }

    public static byte[] bytes(Json value) {
        return new JsonWriter().value(value).toBytes();
    }

    /** As {@code bytes(Json.of(value))}, without the tree in between. */
    public static byte[] bytesOfJava(@Nullable Object value) {
        JsonWriter out = new JsonWriter();
        JavaValues.write(value, out, 0);
        return out.toBytes();
    }

    public static String text(Json value) {
        return new String(bytes(value), StandardCharsets.UTF_8);
    }
}
