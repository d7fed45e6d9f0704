package dev.larch.node.ingest.processors;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonNumber;
import dev.larch.node.ingest.pipeline.IngestProcessor;
import dev.larch.node.ingest.pipeline.ProcessorOptions;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** The {@code convert} processor. */
final class ConvertProcessor {
    private ConvertProcessor() {}

    static IngestProcessor create(ProcessorOptions options) {
        FieldChange change = FieldChange.read(options);
        String type = options.text("type");
        return change.byElement(
                switch (type.toLowerCase(Locale.ROOT)) {
                    case "integer" ->
                        number("integer", text -> isHexadecimal(text) ? Integer.decode(text) : Integer.valueOf(text));
                    case "long" -> number("long", text -> isHexadecimal(text) ? Long.decode(text) : Long.valueOf(text));
                    case "float" -> number("float", Float::valueOf);
                    case "double" -> number("double", Double::valueOf);
                    case "boolean" -> ConvertProcessor::toBoolean;
                    case "string" -> Object::toString;
                    case "auto" -> value -> value instanceof String text ? guess(text) : value;
                    default ->
                        throw ProcessorOptions.invalid(
                                "type", "type [" + type + "] not supported, cannot convert field.");
                });
    }

    private static UnaryOperator<Object> number(String type, Function<String, Number> parser) {
        return value -> {
            try {
                return parser.apply(value.toString());
            } catch (NumberFormatException failure) {
                throw ErrorCode.ILLEGAL_ARGUMENT.error("unable to convert [" + value + "] to " + type, failure);
            }
        };
    }

    private static boolean isHexadecimal(String text) {
        return text.startsWith("0x") || text.startsWith("-0x");
    }

    private static boolean isBoolean(String text) {
        return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false");
    }

    private static Object toBoolean(Object value) {
        if (!isBoolean(value.toString())) {
            throw LarchException.illegalArgument("[" + value + "] is not a boolean value, cannot convert to boolean");
        }
        return Boolean.valueOf(value.toString());
    }

    private static Object guess(String text) {
        if (isBoolean(text)) {
            return Boolean.valueOf(text);
        }
        try {
            return new JsonNumber(isHexadecimal(text) ? Long.decode(text) : Long.valueOf(text)).value();
        } catch (NumberFormatException _) {
            try {
                return Float.valueOf(text);
            } catch (NumberFormatException _) {
                return text;
            }
        }
    }
}
