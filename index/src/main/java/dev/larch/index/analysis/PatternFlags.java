package dev.larch.index.analysis;

import dev.larch.common.error.LarchException;
import dev.larch.common.text.Scalars;
import java.util.Locale;
import java.util.regex.Pattern;

/** Reads the flags of a Java regular expression, such as {@code CASE_INSENSITIVE|COMMENTS}. */
final class PatternFlags {
    private PatternFlags() {}

    static int parse(String names) {
        int flags = 0;
        for (String name : Scalars.splitCommas(names.replace('|', ','))) {
            flags |= switch (name.toUpperCase(Locale.ROOT)) {
                case "CASE_INSENSITIVE" -> Pattern.CASE_INSENSITIVE;
                case "MULTILINE" -> Pattern.MULTILINE;
                case "DOTALL" -> Pattern.DOTALL;
                case "UNICODE_CASE" -> Pattern.UNICODE_CASE;
                case "CANON_EQ" -> Pattern.CANON_EQ;
                case "UNIX_LINES" -> Pattern.UNIX_LINES;
                case "LITERAL" -> Pattern.LITERAL;
                case "COMMENTS" -> Pattern.COMMENTS;
                case "UNICODE_CHAR_CLASS", "UNICODE_CHARACTER_CLASS" -> Pattern.UNICODE_CHARACTER_CLASS;
                default -> throw LarchException.illegalArgument("Unknown regex flag [" + name + "]");
            };
        }
        return flags;
    }
}
