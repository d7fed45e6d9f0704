package dev.larch.script.painless.syntax;

import java.util.Locale;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Gives number and regex tokens their values. */
final class Literals {
    private Literals() {}

    /** The sign belongs to the literal because the smallest int and long have no positive counterpart. */
    static Number number(Lexeme token, String sign) {
        String text = token.text().toLowerCase(Locale.ROOT);
        boolean hexadecimal = text.startsWith("0x");
        try {
            if (!hexadecimal && text.chars().anyMatch(character -> ".efd".indexOf(character) >= 0)) {
                if (text.endsWith("f")) {
                    return Float.valueOf(sign + text);
                }
                return Double.valueOf(sign + text);
            }
            if (text.endsWith("l")) {
                return Long.decode(sign + text.substring(0, text.length() - 1));
            }
            long value = Long.decode(sign + text);
            if (value != (int) value) {
                throw new CompileFailure(
                        token.offset(),
                        "Invalid int constant [" + sign + text + "]. If you want a long constant then change it to ["
                                + sign + text + "L].");
            }
            return (int) value;
        } catch (NumberFormatException _) {
            throw new CompileFailure(token.offset(), "Invalid numeric constant [" + sign + token.text() + "].");
        }
    }

    static Pattern regex(Lexeme token) {
        int end = token.text().lastIndexOf('/');
        int flags = token.text().substring(end + 1).chars().map(Literals::flag).reduce(0, (all, one) -> all | one);
        try {
            return Pattern.compile(token.text().substring(1, end), flags);
        } catch (PatternSyntaxException invalid) {
            throw new CompileFailure(
                    token.offset() + 1 + Math.max(0, invalid.getIndex()),
                    "invalid regular expression: " + invalid.getDescription());
        }
    }

    private static int flag(int letter) {
        return switch (letter) {
            case 'c' -> Pattern.CANON_EQ;
            case 'i' -> Pattern.CASE_INSENSITIVE;
            case 'l' -> Pattern.LITERAL;
            case 'm' -> Pattern.MULTILINE;
            case 's' -> Pattern.DOTALL;
            case 'U' -> Pattern.UNICODE_CHARACTER_CLASS;
            case 'u' -> Pattern.UNICODE_CASE;
            default -> Pattern.COMMENTS;
        };
    }
}
