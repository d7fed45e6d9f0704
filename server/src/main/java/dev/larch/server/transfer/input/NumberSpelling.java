package dev.larch.server.transfer.input;

import dev.larch.server.transfer.input.TableOptions.DecimalMark;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads numbers as people write them: with either decimal mark, and with their thousands grouped. */
final class NumberSpelling {
    private static final int MAX_LENGTH = 40;
    private static final int MAX_WHOLE_DIGITS = 18;
    private static final int PHONE_DIGITS = 7;
    private static final Pattern WITH_POINT = pattern("\\.", ",");
    private static final Pattern WITH_COMMA = pattern(",", ".");

    private NumberSpelling() {}

    private static Pattern pattern(String mark, String groupMark) {
        String grouped = "[1-9]\\d{0,2}(?:([" + groupMark + " '’\u00A0\u202F])\\d{3})(?:\\3\\d{3})*";
        return Pattern.compile("([-+−]?)(0|[1-9]\\d*|" + grouped + ")?(?:" + mark + "(\\d+))?([eE][-+]?\\d{1,2})?");
    }

    /** Japanese and Chinese keyboards type digits and signs in a wide form. */
    static String withAsciiDigits(String text) {
        boolean wide =
                text.length() <= MAX_LENGTH && text.chars().anyMatch(character -> character >= '０' && character <= '９');
        return wide ? java.text.Normalizer.normalize(text, java.text.Normalizer.Form.NFKC) : text;
    }

    /** Accountants write a negative amount in brackets, or with the minus after it. */
    private static String withLeadingSign(String text) {
        if (text.length() > 2 && text.startsWith("(") && text.endsWith(")")) {
            return "-" + text.substring(1, text.length() - 1);
        }
        return text.endsWith("-") ? "-" + text.substring(0, text.length() - 1) : text;
    }

    /** The number as JSON; null if the text is none, or is a code that a number would damage, such as 007. */
    static @Nullable String parse(String written, DecimalMark mark) {
        String text = withLeadingSign(withAsciiDigits(written));
        Matcher number = (mark == DecimalMark.POINT ? WITH_POINT : WITH_COMMA).matcher(text);
        if (text.length() > MAX_LENGTH || !number.matches() || (number.group(2) == null && number.group(4) == null)) {
            return null;
        }
        String digits = number.group(2) == null ? "0" : number.group(2);
        String whole = number.group(3) == null ? digits : digits.replace(number.group(3), "");
        String rest = (number.group(4) == null ? "" : "." + number.group(4)) + Objects.toString(number.group(5), "");
        boolean isPlus = number.group(1).equals("+");
        if (rest.isEmpty() && (whole.length() > MAX_WHOLE_DIGITS || (isPlus && whole.length() >= PHONE_DIGITS))) {
            return null;
        }
        return (isPlus || number.group(1).isEmpty() ? "" : "-") + whole + rest;
    }
}
