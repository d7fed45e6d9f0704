package dev.larch.common.json;

import dev.larch.common.error.LarchException;
import dev.larch.common.text.Scalars;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An immutable JSON value. The {@code as} methods convert as leniently as Elasticsearch's request parsers do (the
 * string "5" is a number), and otherwise fail with a 400 that names {@code what} was being read.
 */
public sealed interface Json permits JsonObject, JsonArray, JsonString, JsonNumber, JsonBoolean, JsonNull {
    Json NULL = JsonNull.INSTANCE;

    /** Converts strings, numbers, booleans, byte arrays (to base64), maps, collections, arrays and null. */
    static Json of(@Nullable Object value) {
        return JavaValues.toJson(value);
    }

    /** A deep, mutable copy made of {@code LinkedHashMap}, {@code ArrayList}, strings, numbers, booleans and null. */
    default @Nullable Object toJava() {
        return JavaValues.fromJson(this);
    }

    default boolean isNull() {
        return this instanceof JsonNull;
    }

    default boolean isScalar() {
        return this instanceof JsonString || this instanceof JsonNumber || this instanceof JsonBoolean;
    }

    default JsonObject asObject(String what) {
        if (this instanceof JsonObject object) {
            return object;
        }
        throw mismatch(what, "an object");
    }

    /** The elements of an array, or this value alone: most options take one value or several. */
    default List<Json> asList() {
        return this instanceof JsonArray array ? array.elements() : List.of(this);
    }

    default List<String> asStrings(String what) {
        return asList().stream().map(element -> element.asString(what)).toList();
    }

    default String asString(String what) {
        return switch (this) {
            case JsonString string -> string.value();
            case JsonNumber number -> number.value().toString();
            case JsonBoolean bool -> String.valueOf(bool.value());
            default -> throw mismatch(what, "a string");
        };
    }

    default boolean asBoolean(String what) {
        return switch (this) {
            case JsonBoolean bool -> bool.value();
            case JsonString string -> Scalars.parseBoolean(string.value());
            default -> throw mismatch(what, "a boolean");
        };
    }

    default double asDouble(String what) {
        return asNumber(what).doubleValue();
    }

    default float asFloat(String what) {
        return asNumber(what).floatValue();
    }

    /** Drops a fraction, and refuses a number outside the range of a long. */
    default long asLong(String what) {
        Number number = asNumber(what);
        if (!(number instanceof Integer || number instanceof Long) && !(Math.abs(number.doubleValue()) < 0x1p63)) {
            throw LarchException.illegalArgument("[" + what + "] value [" + number + "] is out of range for a long");
        }
        return number.longValue();
    }

    default int asInt(String what) {
        long value = asLong(what);
        if (value != (int) value) {
            throw LarchException.illegalArgument("[" + what + "] value [" + value + "] is out of range for an integer");
        }
        return (int) value;
    }

    default Number asNumber(String what) {
        return switch (this) {
            case JsonNumber number -> number.value();
            case JsonString string -> Scalars.parseNumber(string.value(), what);
            default -> throw mismatch(what, "a number");
        };
    }

    /** The name that Elasticsearch's messages use for this kind of value, such as {@code START_OBJECT}. */
    default String tokenName() {
        return switch (this) {
            case JsonObject _ -> "START_OBJECT";
            case JsonArray _ -> "START_ARRAY";
            case JsonString _ -> "VALUE_STRING";
            case JsonNumber _ -> "VALUE_NUMBER";
            case JsonBoolean _ -> "VALUE_BOOLEAN";
            case JsonNull _ -> "VALUE_NULL";
        };
    }

    private LarchException mismatch(String what, String expected) {
        return LarchException.parsing("[" + what + "] must be " + expected + " but was [" + tokenName() + "]");
    }
}
