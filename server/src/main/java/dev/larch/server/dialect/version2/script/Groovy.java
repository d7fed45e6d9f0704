package dev.larch.server.dialect.version2.script;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Reads simple Groovy as Painless. The two share Java's expressions; what differs in short scripts is that parameters
 * and maths functions are bare names, variables need no declaration, lines need no semicolon, {@code +=} and {@code <<}
 * append to a list, and a conditional may be a statement. Anything else is left for Painless to accept or refuse.
 */
final class Groovy {
    private static final Pattern TOKEN = Pattern.compile(
            "'(?:[^'\\\\]++|\\\\.)*+'|\"(?:[^\"\\\\]++|\\\\.)*+\"|[A-Za-z_]\\w*+|\\d[\\w.]*+|[-+=!<>*/]=|<<|\\?[.:]|[ \\t\\r]++|.",
            Pattern.DOTALL);
    private static final Set<String> TYPES =
            Set.of("def", "int", "long", "float", "double", "boolean", "short", "byte", "char");
    private static final Set<String> KEYWORDS = Set.of(
            "if",
            "else",
            "for",
            "while",
            "do",
            "in",
            "return",
            "break",
            "continue",
            "new",
            "null",
            "true",
            "false",
            "instanceof",
            "throw",
            "try",
            "catch");
    private static final Set<String> BOUND = Set.of("ctx", "doc", "params", "state", "states", "_score", "_value");
    private static final Map<String, String> RENAMED =
            Map.of("_source", "params._source", "_fields", "params._fields", "_agg", "state", "_aggs", "states");
    private static final Set<String> MATHS = Set.of(
            "abs", "acos", "asin", "atan", "atan2", "cbrt", "ceil", "cos", "exp", "floor", "log", "log10", "log1p",
            "max", "min", "pow", "random", "round", "signum", "sin", "sqrt", "tan");

    private final List<String> tokens;
    private final Set<String> declared = new HashSet<>();
    private final Set<String> undeclared = new LinkedHashSet<>();

    private Groovy(String source) {
        tokens = TOKEN.matcher(source.strip())
                .results()
                .map(MatchResult::group)
                .collect(Collectors.toCollection(ArrayList::new));
    }

    static String toPainless(String source) {
        Groovy script = new Groovy(source);
        script.resolveNames();
        String body = script.statements();
        return script.undeclared.stream()
                        .map(name -> "def " + name + " = params." + name + "; ")
                        .collect(Collectors.joining())
                + body;
    }

    private void resolveNames() {
        for (int index = 0; index < tokens.size(); index++) {
            String name = tokens.get(index);
            String before = neighbour(index, -1);
            String after = neighbour(index, 1);
            boolean variable = name.matches("[a-z_]\\w*") && !before.endsWith(".");
            if (!variable || TYPES.contains(name) || KEYWORDS.contains(name) || BOUND.contains(name)) {
                continue;
            }
            if (TYPES.contains(before)
                    || before.matches("[A-Z]\\w*")
                    || after.equals("in")
                    || after.equals("-") && neighbour(index, 2).equals(">")) {
                declared.add(name);
            } else if (after.equals("(")) {
                tokens.set(index, MATHS.contains(name) ? "Math." + name : name);
            } else if (RENAMED.containsKey(name)) {
                tokens.set(index, RENAMED.get(name));
            } else if (after.equals(":") && (before.equals("[") || before.equals(","))) {
                tokens.set(index, "'" + name + "'");
            } else if (!declared.contains(name)) {
                undeclared.add(name);
            }
        }
    }

    /** The token that is so many steps away, not counting spaces. */
    private String neighbour(int index, int steps) {
        int left = Math.abs(steps);
        int direction = Integer.signum(steps);
        for (int at = index + direction; at >= 0 && at < tokens.size(); at += direction) {
            String token = tokens.get(at);
            if ((!token.isBlank() || token.equals("\n")) && --left == 0) {
                return token;
            }
        }
        return "";
    }

    /** Cuts the script at semicolons, braces and the ends of complete lines, and translates the pieces. */
    private String statements() {
        StringBuilder script = new StringBuilder();
        List<String> statement = new ArrayList<>();
        int depth = 0;
        for (int index = 0; index < tokens.size(); index++) {
            String token = tokens.get(index);
            depth += depthChange(token);
            boolean lineEnd = token.equals("\n") && endsStatement(statement, neighbour(index, 1));
            if (depth != 0 || !(lineEnd || token.matches("[;{}]"))) {
                statement.add(token);
                continue;
            }
            String text = token.equals("{") ? String.join("", statement) : statement(statement);
            boolean needsSemicolon = !token.equals("{") && !text.isBlank() && !text.endsWith("}");
            script.append(text).append(needsSemicolon ? ";" : "").append(token.equals(";") ? " " : token);
            statement.clear();
        }
        return script.append(statement(statement)).toString();
    }

    private static boolean endsStatement(List<String> statement, String next) {
        String text = String.join("", statement).strip();
        boolean openHeader = text.matches("(?s)(else\\s+)?(if|for|while)\\s*\\(.*\\)|else")
                && headerLength(statement) >= lastContent(statement);
        return text.matches("(?s).*([\\w)\\]'\"]|\\+\\+|--)") && !openHeader && !next.matches("[.?:{]|\\?[.:]");
    }

    private static String statement(List<String> parts) {
        int header = headerLength(parts);
        List<String> rest = parts.subList(header, parts.size());
        return text(parts, 0, header) + (header > 0 ? " " : "") + simpleStatement(rest);
    }

    private static String simpleStatement(List<String> parts) {
        int question = find(parts, "?", 0);
        int colon = find(parts, ":", question + 1);
        int assignment = Math.min(Math.min(find(parts, "=", 0), find(parts, "+=", 0)), find(parts, "<<", 0));
        if (colon < parts.size() && assignment > question && (parts.contains("=") || parts.contains("+="))) {
            return "if (" + text(parts, 0, question) + ") {" + branch(parts.subList(question + 1, colon)) + ";} else {"
                    + branch(parts.subList(colon + 1, parts.size())) + ";}";
        }
        String target = text(parts, 0, Math.min(assignment, parts.size())).strip();
        if (assignment >= parts.size() || parts.get(assignment).equals("=") || !target.startsWith("ctx")) {
            return text(parts, 0, parts.size());
        }
        String value = text(parts, assignment + 1, parts.size()).strip();
        if (parts.get(assignment).equals("<<")) {
            return target + ".add(" + value + ")";
        }
        return ("if (true) { def added = (%2$s); if (!(%1$s instanceof List)) { %1$s += added; }"
                        + " else if (added instanceof List) { %1$s.addAll(added); } else { %1$s.add(added); } }")
                .formatted(target, value);
    }

    /** A branch of a conditional statement, without the parentheses that Groovy may have around it. */
    private static String branch(List<String> parts) {
        String text = text(parts, 0, parts.size()).strip();
        return text.startsWith("(") && text.endsWith(")") ? text.substring(1, text.length() - 1) : text;
    }

    /** How many tokens a leading {@code if (...)}, {@code else} or the like takes. */
    private static int headerLength(List<String> parts) {
        int length = 0;
        for (int index = 0; index < parts.size(); index++) {
            String token = parts.get(index);
            if (token.equals("else")) {
                length = index + 1;
            } else if (token.matches("if|for|while")) {
                return Math.min(parts.size(), find(parts, ")", index) + 1);
            } else if (!token.isBlank()) {
                break;
            }
        }
        return length;
    }

    private static int lastContent(List<String> parts) {
        int length = parts.size();
        while (length > 0 && parts.get(length - 1).isBlank()) {
            length--;
        }
        return length;
    }

    /** The first such token outside all brackets; the number of tokens if there is none. */
    private static int find(List<String> parts, String wanted, int from) {
        int depth = 0;
        for (int index = from; index < parts.size(); index++) {
            depth += depthChange(parts.get(index));
            if (depth == 0 && parts.get(index).equals(wanted)) {
                return index;
            }
        }
        return parts.size();
    }

    private static int depthChange(String token) {
        return switch (token) {
            case "(", "[" -> 1;
            case ")", "]" -> -1;
            default -> 0;
        };
    }

    private static String text(List<String> parts, int from, int to) {
        return String.join("", parts.subList(from, to));
    }
}
