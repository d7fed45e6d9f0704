package dev.larch.common.text;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** Reads booleans, numbers, choices and lists from the text of a parameter, setting or JSON string. */
public final class Scalars {
    private Scalars() {}

    public static boolean parseBoolean(String text) {
        return switch (text) {
            case "true" -> true;
            case "false" -> false;
            default ->
                throw LarchException.illegalArgument(
                        "Failed to parse value [" + text + "] as only [true] or [false] are allowed.");
        };
    }

    /** A Long if the text is a whole number that fits one, and otherwise a Double. */
    public static Number parseNumber(String text, String what) {
        try {
            return Long.valueOf(text);
        } catch (NumberFormatException notWhole) {
            try {
                return Double.valueOf(text);
            } catch (NumberFormatException _) {
                throw ErrorCode.NUMBER_FORMAT.error("For input string: \"" + text + "\" in [" + what + "]");
            }
        }
    }

    public static <E extends Enum<E>> E parseChoice(Class<E> type, String text, String what) {
        for (E constant : type.getEnumConstants()) {
            if (constant.name().equalsIgnoreCase(text)) {
                return constant;
            }
        }
        List<String> names =
                Arrays.stream(type.getEnumConstants()).map(Scalars::nameOf).toList();
        throw LarchException.illegalArgument(
                "unknown value [" + text + "] for [" + what + "], expected one of " + names);
    }

    /** The name of a constant as it is written in requests and replies. */
    public static String nameOf(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    /** Splits at commas, trims, and drops empty parts. */
    public static List<String> splitCommas(String text) {
        List<String> parts = new ArrayList<>();
        for (String part : text.split(",", -1)) {
            if (!part.isBlank()) {
                parts.add(part.strip());
            }
        }
        return Collections.unmodifiableList(parts);
    }
}
