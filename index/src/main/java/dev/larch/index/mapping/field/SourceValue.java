package dev.larch.index.mapping.field;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonBoolean;
import dev.larch.common.json.JsonNull;
import dev.larch.common.json.JsonNumber;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.index.cost.SourceTrees;
import java.math.BigInteger;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/**
 * One value of a document, which several fields may read in turn. It stands on a streaming parser, so that a scalar
 * costs no allocation until it is asked for, and is reused for the next value.
 */
public final class SourceValue {
    private @Nullable JsonParser parser;
    private JsonToken token = JsonToken.VALUE_NULL;
    private @Nullable Json json;
    private @Nullable String text;

    public static SourceValue of(Json json) {
        SourceValue value = new SourceValue();
        value.json = json;
        value.token = switch (json) {
            case JsonObject _ -> JsonToken.START_OBJECT;
            case JsonArray _ -> JsonToken.START_ARRAY;
            case JsonString _ -> JsonToken.VALUE_STRING;
            case JsonNumber number -> number.isIntegral() ? JsonToken.VALUE_NUMBER_INT : JsonToken.VALUE_NUMBER_FLOAT;
            case JsonBoolean bool -> bool.value() ? JsonToken.VALUE_TRUE : JsonToken.VALUE_FALSE;
            case JsonNull _ -> JsonToken.VALUE_NULL;
        };
        return value;
    }

    /** Moves to the value that starts at the parser's current token. */
    public SourceValue at(JsonParser source) {
        parser = source;
        token = source.currentToken();
        json = null;
        text = null;
        return this;
    }

    public JsonToken token() {
        return token;
    }

    public boolean isNull() {
        return token == JsonToken.VALUE_NULL;
    }

    /** Whether this is a whole number that {@link #longValue} gives exactly. */
    public boolean isLong() {
        if (token != JsonToken.VALUE_NUMBER_INT) {
            return false;
        }
        return parser == null
                ? !(json().asNumber("value") instanceof BigInteger)
                : parser.getNumberType() != JsonParser.NumberType.BIG_INTEGER;
    }

    public long longValue() {
        return parser == null ? json().asLong("value") : parser.getLongValue();
    }

    /** A number or boolean reads as it was written; an object or array is refused. */
    public String text() {
        if (text == null) {
            if (token.isStructStart()) {
                throw LarchException.illegalArgument("expected a single value but found "
                        + (token == JsonToken.START_OBJECT ? "an object" : "an array"));
            }
            text = parser == null ? json().asString("value") : parser.getString();
        }
        return text;
    }

    /** The whole value. For an object or array this moves the parser to its last token. */
    public Json json() {
        if (json == null) {
            json = SourceTrees.read(Objects.requireNonNull(parser));
        }
        return json;
    }
}
