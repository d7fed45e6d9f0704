package dev.larch.script.painless.library;

import dev.larch.script.ScriptDate;
import dev.larch.script.painless.runtime.ScriptBudget;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The methods that Painless adds to strings, and bounded forms of those whose result can dwarf their input. */
final class TextExtensions {
    private TextExtensions() {}

    static String encodeBase64(String text) {
        return Base64.getEncoder().encodeToString(text.getBytes(StandardCharsets.UTF_8));
    }

    static String decodeBase64(String text) {
        return new String(Base64.getDecoder().decode(text), StandardCharsets.UTF_8);
    }

    static String sha1(String text) throws NoSuchAlgorithmException {
        return digest("SHA-1", text);
    }

    static String sha256(String text) throws NoSuchAlgorithmException {
        return digest("SHA-256", text);
    }

    private static String digest(String algorithm, String text) throws NoSuchAlgorithmException {
        return HexFormat.of()
                .formatHex(MessageDigest.getInstance(algorithm).digest(text.getBytes(StandardCharsets.UTF_8)));
    }

    static String[] splitOnToken(ScriptBudget budget, String text, String token) {
        return splitOnToken(budget, text, token, -1);
    }

    static String[] splitOnToken(ScriptBudget budget, String text, String token, int limit) {
        List<String> parts = new ArrayList<>();
        int start = 0;
        int end = token.isEmpty() ? -1 : text.indexOf(token);
        while (end >= 0 && parts.size() + 1 != limit) {
            budget.allocate(ScriptBudget.ELEMENT_BYTES + end - start);
            parts.add(text.substring(start, end));
            start = end + token.length();
            end = text.indexOf(token, start);
        }
        parts.add(text.substring(start));
        return parts.toArray(String[]::new);
    }

    static String replace(ScriptBudget budget, String text, CharSequence target, CharSequence replacement) {
        String sought = target.toString();
        long matches = sought.isEmpty() ? text.length() + 1L : 0;
        int found = sought.isEmpty() ? -1 : text.indexOf(sought);
        while (found >= 0) {
            matches++;
            found = text.indexOf(sought, found + sought.length());
        }
        budget.requireRoom(matches * replacement.length());
        return text.replace(sought, replacement);
    }

    static String replace(String text, char target, char replacement) {
        return text.replace(target, replacement);
    }

    static String repeat(ScriptBudget budget, String text, int count) {
        budget.requireRoom((long) text.length() * count);
        return text.repeat(count);
    }

    static String join(ScriptBudget budget, Iterable<?> values, String separator) {
        StringJoiner joined = new StringJoiner(separator);
        for (Object value : values) {
            joined.add(budget.text(value));
            budget.requireRoom(joined.length());
        }
        return joined.toString();
    }

    @StaticOn(String.class)
    static String join(ScriptBudget budget, CharSequence separator, Iterable<?> values) {
        return join(budget, values, separator.toString());
    }

    @StaticOn(String.class)
    static String join(ScriptBudget budget, CharSequence separator, Object[] values) {
        return join(budget, Arrays.asList(values), separator.toString());
    }

    @StaticOn(String.class)
    static String format(ScriptBudget budget, String format, Object[] arguments) {
        return format(budget, Locale.ROOT, format, arguments);
    }

    @StaticOn(String.class)
    static String format(ScriptBudget budget, Locale locale, String format, Object[] arguments) {
        long longest = Arrays.stream(arguments)
                .mapToLong(argument -> budget.text(argument).length())
                .max()
                .orElse(0);
        double size = 0;
        Matcher specifier = Pattern.compile("%(?:\\d++\\$)?[-#+ 0,(<]*+(\\d*+)(?:\\.(\\d++))?")
                .matcher(format);
        while (specifier.find()) {
            size += longest + Double.parseDouble("0" + specifier.group(1));
            size += specifier.group(2) == null ? 0 : Double.parseDouble(specifier.group(2));
        }
        budget.requireRoom((long) size);
        Object[] plain = Arrays.stream(arguments)
                .map(argument -> argument instanceof ScriptDate date ? date.time() : argument)
                .toArray();
        return String.format(locale, format, plain);
    }
}
