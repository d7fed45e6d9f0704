package dev.larch.node.names;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.time.DateFormatter;
import dev.larch.common.time.DateMath;
import dev.larch.common.time.TimeZones;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** Resolves names such as {@code <logs-{now/d{yyyy.MM.dd|+01:00}}>}. A backslash takes the next character as it is. */
final class DateMathNames {
    private static final String DEFAULT_FORMAT = "uuuu.MM.dd";

    private DateMathNames() {}

    static boolean isDateMath(String name) {
        return name.startsWith("<") && name.endsWith(">");
    }

    /** Any other name is returned as it is. */
    static String resolve(String name, long nowMillis) {
        if (!isDateMath(name)) {
            return name;
        }
        String text = name.substring(1, name.length() - 1);
        StringBuilder resolved = new StringBuilder();
        StringBuilder placeholder = new StringBuilder();
        int depth = 0;
        for (int position = 0; position < text.length(); position++) {
            char letter = text.charAt(position);
            StringBuilder current = depth == 0 ? resolved : placeholder;
            if (letter == '\\' && position + 1 < text.length()) {
                position++;
                current.append(text.charAt(position));
            } else if (letter == '{') {
                depth++;
                placeholder.append(depth > 1 ? "{" : "");
            } else if (letter != '}') {
                current.append(letter);
            } else if (depth == 0) {
                throw malformed(
                        text,
                        "invalid character at position [" + position
                                + "]. `{` and `}` are reserved characters and should be"
                                + " escaped when used as part of the index name using `\\` (e.g. `\\{text\\}`)");
            } else {
                depth--;
                if (depth > 0) {
                    placeholder.append('}');
                } else {
                    resolved.append(evaluate(placeholder.toString(), nowMillis));
                    placeholder.setLength(0);
                }
            }
        }
        if (depth > 0) {
            throw malformed(text, "date math placeholder is open ended");
        }
        if (resolved.isEmpty()) {
            throw ErrorCode.PARSE.error("nothing captured");
        }
        return resolved.toString();
    }

    private static String evaluate(String placeholder, long nowMillis) {
        int brace = placeholder.indexOf('{');
        if (brace >= 0 && (!placeholder.endsWith("}") || brace == placeholder.length() - 2)) {
            throw malformed(placeholder, "missing date format, or text after it");
        }
        String math = brace < 0 ? placeholder : placeholder.substring(0, brace);
        String format = brace < 0 ? DEFAULT_FORMAT : placeholder.substring(brace + 1, placeholder.length() - 1);
        int bar = format.indexOf('|');
        ZoneId zone = bar < 0 ? ZoneOffset.UTC : TimeZones.parse(format.substring(bar + 1));
        DateFormatter formatter =
                DateFormatter.of(bar < 0 ? format : format.substring(0, bar)).withZone(zone);
        return formatter.format(DateMath.parseMillis(math, formatter, nowMillis, false, zone));
    }

    private static LarchException malformed(String text, String problem) {
        return ErrorCode.PARSE.error("invalid dynamic name expression [" + text + "]. " + problem);
    }
}
