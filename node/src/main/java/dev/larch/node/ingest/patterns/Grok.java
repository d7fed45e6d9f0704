package dev.larch.node.ingest.patterns;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A grok expression: a regex in which {@code %{NAME:field:type}} stands for a named pattern. Thread-safe. */
public final class Grok {
    private static final int MAX_EXPANDED_LENGTH = 1 << 20;
    private static final int MAX_NESTING = 100;
    private static final Pattern SPECIAL =
            Pattern.compile("%\\{(?<name>\\w+)(?::(?<field>[^:{}]+))?(?::(?<type>\\w+))?}"
                    + "|\\(\\?(?:P?<(?<group>[^=!>][^>]*)>)"
                    + "|\\[:(?<posix>[a-z]+):]"
                    + "|\\\\k<(?<reference>[^>]+)>"
                    + "|\\(\\?(?<flags>[-imx]+)(?=[:)])"
                    + "|\\\\[pPx]\\{[^}]*}|\\\\[^%]"
                    + "|\\{(?<bounds>(?:\\d+,?\\d*|,\\d+)})?");

    private final List<Capture> captures = new ArrayList<>();
    private final Pattern pattern;
    private final int[] groupNumbers;

    /** Throws {@link IllegalArgumentException} for an unknown name, a cycle or a malformed regex. */
    public Grok(String expression, Map<String, String> definitions) {
        StringBuilder regex = new StringBuilder();
        expand(expression, definitions, new ArrayDeque<>(), regex);
        try {
            this.pattern = Pattern.compile(
                    regex.toString(), Pattern.MULTILINE | Pattern.UNIX_LINES | Pattern.UNICODE_CHARACTER_CLASS);
        } catch (PatternSyntaxException malformed) {
            throw new IllegalArgumentException(malformed.getDescription(), malformed);
        }
        this.groupNumbers = IntStream.range(0, captures.size())
                .map(index -> pattern.namedGroups().getOrDefault("g" + index, -1))
                .toArray();
    }

    /** The match that starts earliest in the text, and of those the one of the first expression. */
    public static @Nullable Match matchFirst(List<Grok> expressions, String text) {
        CharSequence input = RegexInput.of(text);
        Match best = null;
        int bestStart = Integer.MAX_VALUE;
        for (int index = 0; index < expressions.size() && bestStart > 0; index++) {
            Matcher matcher = expressions.get(index).pattern.matcher(input);
            if (matcher.find() && matcher.start() < bestStart) {
                bestStart = matcher.start();
                best = new Match(index, expressions.get(index).capturesOf(matcher));
            }
        }
        return best;
    }

    private Map<String, Object> capturesOf(Matcher matcher) {
        Map<String, Object> values = new LinkedHashMap<>();
        for (int index = 0; index < groupNumbers.length; index++) {
            String text = groupNumbers[index] < 0 ? null : matcher.group(groupNumbers[index]);
            if (text != null) {
                values.putIfAbsent(
                        captures.get(index).field(), captures.get(index).convert(text));
            }
        }
        return values;
    }

    /** Java's groups cannot be named like fields, so each gets a number for a name. */
    private void expand(String expression, Map<String, String> definitions, Deque<String> open, StringBuilder regex) {
        Matcher special = SPECIAL.matcher(expression);
        while (special.find()) {
            special.appendReplacement(regex, "");
            if (special.group("name") != null) {
                String field = special.group("field");
                regex.append(field == null ? "(?:" : openGroup(field, special.group("type")));
                expandNamed(special.group("name"), definitions, open, regex);
                regex.append(')');
            } else if (special.group("group") != null) {
                String[] parts = special.group("group").split(":", 2);
                regex.append(openGroup(parts[0], parts.length > 1 ? parts[1] : null));
            } else if (special.group("posix") != null) {
                regex.append(posixClass(special.group("posix")));
            } else if (special.group("reference") != null) {
                int group = captures.stream().map(Capture::field).toList().lastIndexOf(special.group("reference"));
                regex.append("\\k<g").append(group).append('>');
            } else {
                regex.append(inJavaSyntax(special));
            }
        }
        special.appendTail(regex);
    }

    /** Grok is written in Oniguruma's syntax, where a brace may be plain text and the flag m lets a dot match a line end. */
    private static String inJavaSyntax(Matcher special) {
        String text = special.group();
        if (special.group("flags") != null) {
            return text.replace('m', 's');
        }
        return switch (text) {
            case "\\h" -> "[0-9a-fA-F]";
            case "{" -> "\\{";
            default -> text.startsWith("{,") ? "{0" + text.substring(1) : text;
        };
    }

    private void expandNamed(String name, Map<String, String> definitions, Deque<String> open, StringBuilder regex) {
        String definition = definitions.get(name);
        if (definition == null) {
            throw new IllegalArgumentException("Unable to find pattern [" + name + "] in Grok's pattern dictionary");
        }
        if (open.contains(name)) {
            throw new IllegalArgumentException("circular reference in pattern [" + name + "][" + definition + "]");
        }
        if (open.size() == MAX_NESTING || regex.length() > MAX_EXPANDED_LENGTH) {
            throw new IllegalArgumentException("the pattern is too large once [" + name + "] is expanded");
        }
        open.push(name);
        expand(definition, definitions, open, regex);
        open.pop();
    }

    private String openGroup(String field, @Nullable String type) {
        captures.add(new Capture(field, type == null ? "string" : type));
        return "(?<g" + (captures.size() - 1) + ">";
    }

    private static String posixClass(String name) {
        return switch (name) {
            case "word" -> "\\w";
            case "xdigit" -> "\\p{XDigit}";
            case "ascii" -> "\\p{ASCII}";
            default -> "\\p{" + Character.toUpperCase(name.charAt(0)) + name.substring(1) + "}";
        };
    }

    /** Which expression matched, and the values by field. */
    public record Match(int patternIndex, Map<String, Object> captures) {}

    private record Capture(String field, String type) {
        Object convert(String text) {
            return switch (type) {
                case "int" -> Integer.valueOf(text);
                case "long" -> Long.valueOf(text);
                case "float" -> Float.valueOf(text);
                case "double" -> Double.valueOf(text);
                case "boolean" -> Boolean.valueOf(text);
                default -> text;
            };
        }
    }
}
